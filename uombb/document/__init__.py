"""The data document: a workbook's inputs as JSON, by block letter."""
