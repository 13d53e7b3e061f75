"""The case file: one module for each group of tables."""
