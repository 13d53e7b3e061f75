"""Smooth outlines from the points of a file."""
