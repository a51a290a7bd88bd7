"""Keeping a law the same through a copy or a pickle, and noticing when its code has changed."""
