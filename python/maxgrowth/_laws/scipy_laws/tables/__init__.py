"""Turns a distribution's functions into a table that the engine draws from by itself."""
