"""Issuing a layout: what stands in its way, the files that are kept of it, and freezing it at a release."""
