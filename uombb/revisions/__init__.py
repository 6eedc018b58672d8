"""Change control: what differs between two templates, upgrading a workbook, and the validation record."""
