"""Loaded tooth contact and waviness studies."""
