"""Charge laws: the built-in ones, users' own, and the text that names them."""
