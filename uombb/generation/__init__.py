"""Generating and filling workbooks, and calculating the values that their cells should hold."""
