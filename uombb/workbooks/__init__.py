"""The block definitions: a folder for each kind of workbook, and what the kinds share."""
