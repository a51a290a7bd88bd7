"""Random durations on a user's own graph."""
