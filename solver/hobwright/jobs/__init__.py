"""The function behind each command: read the input, calculate, return a typed result."""
