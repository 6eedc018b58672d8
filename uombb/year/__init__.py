"""A laboratory's year: an export, completed from a methods table and last year's workbooks, as a whole submission."""
