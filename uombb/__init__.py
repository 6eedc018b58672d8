"""Protected, verifiable measurement-uncertainty workbooks."""
