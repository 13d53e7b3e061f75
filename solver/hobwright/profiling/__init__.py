"""From an outline and a set-up to the tool's profile."""
