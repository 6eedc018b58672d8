"""What a workbook is: blocks, fields, tables and formulas with their sources, and their placement in cells."""
