"""Tracing each entry of a calculations workbook to its row of the laboratory's export: `verify --source`."""
