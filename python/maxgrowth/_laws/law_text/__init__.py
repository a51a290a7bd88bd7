"""Text such as "Diluted(Uniform(0, 1), p=0.1)": its grammar, its names and its meaning."""
