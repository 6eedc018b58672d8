"""Verifying returned workbooks: the checks and their findings."""
