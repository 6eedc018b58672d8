"""The mutation campaign: damaged copies that must fail at the right cell, and sound copies that must pass."""
