"""Verifying many files at once: finding them, sharing out the work, and holding them against one another."""
