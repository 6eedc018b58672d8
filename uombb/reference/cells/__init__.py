"""The value that each calculated cell should hold, for each kind of workbook."""
