"""Finding which template a returned file was made from, and where that template's cells stand in it."""
