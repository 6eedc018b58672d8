"""Measuring what a fault did to the result."""
