"""Laws from compiled libraries and from installed packages."""
