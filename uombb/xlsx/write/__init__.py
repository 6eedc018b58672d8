"""Writing a template as an .xlsx file."""
