"""Tools for maintainers. None is part of the installed package."""
