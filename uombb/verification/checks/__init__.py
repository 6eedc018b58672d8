"""The checks on one workbook, with a file for each family of findings."""
