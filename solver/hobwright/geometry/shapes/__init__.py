"""Outlines of workpieces that are no involute gears, from their parameters."""
