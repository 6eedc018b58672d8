"""The earlier name of a module of `blocks`."""

from uombb.workbooks.calculations.blocks.n_validation import N as N
