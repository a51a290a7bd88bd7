"""A planner's own project: its model, the readers that make one, and its schedule."""
