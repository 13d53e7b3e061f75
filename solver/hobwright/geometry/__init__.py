"""Gears, outlines, tools and set-ups: frozen values, no I/O."""
