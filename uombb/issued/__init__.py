"""Every layout that has been issued, kept as data so that it outlives its definitions.

`layouts/KIND-VERSION.json` is written by `scripts/regenerate.py`. Those in `released.txt` never change again.
"""
