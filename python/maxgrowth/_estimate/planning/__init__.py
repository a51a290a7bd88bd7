"""Chooses the method of an estimate, and the length of its run.

Choices go by pilots and nominal costs, so that a seed repeats them. Only a time limit brings in
the clock.
"""
