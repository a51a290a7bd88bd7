"""Tables of tasks, with their durations and predecessors."""
