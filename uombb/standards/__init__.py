"""Revisions of the standard, regulatory limits and units, as data."""
