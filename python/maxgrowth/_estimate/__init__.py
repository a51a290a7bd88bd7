"""Estimation of the last passage constant."""
