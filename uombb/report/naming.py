"""Moved to `uombb.common.file_names`."""

from uombb.common.file_names import derived_names as derived_names
