"""The gear that a tool leaves."""
