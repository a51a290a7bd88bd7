"""The benchmarks that need Python: `python -m benchmarks [NAME ...]`, from the project's root."""
