"""What every package shares: cell addresses, files and their names, wording, the process pool, LibreOffice."""
