"""Importing a laboratory's QC export into filled workbooks."""
