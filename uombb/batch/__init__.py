"""Verifying many files at once: finding them, sharing out the work, and holding them against one another."""

from uombb.batch.running import verify

__all__ = ["verify"]
