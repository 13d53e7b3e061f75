"""Waviness orders and the evaluation of flank deviations."""
