"""Writing and reading .xlsx files."""
