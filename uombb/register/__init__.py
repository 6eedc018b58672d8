"""A laboratory's register of estimates: collecting, reviewing and exporting it, and reporting results from it."""
