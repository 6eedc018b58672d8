"""Laboratory exports in: a tolerant table reader, and the importer that is built on it."""
