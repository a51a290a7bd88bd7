"""Laws given by a user's Python functions, and the checks of any user's code."""
