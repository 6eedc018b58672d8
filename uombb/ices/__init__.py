"""Adding uncertainties to a file of results for the ICES database."""
