"""Exact hob profiles, gear-cutting simulation, ripple analysis and loaded mesh."""
