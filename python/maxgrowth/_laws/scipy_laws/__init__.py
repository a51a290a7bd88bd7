"""SciPy's distributions as laws. SciPy is imported only when it is needed."""
