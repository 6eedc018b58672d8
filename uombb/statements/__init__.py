"""Quoting a result with its uncertainty."""
