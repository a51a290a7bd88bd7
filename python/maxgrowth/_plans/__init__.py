"""Plans from planners' own files."""
