"""Which templates exist: the kinds, every issued layout, and the migrations between layouts.

`layouts/KIND-VERSION.json` is written by `scripts/regenerate.py`. Those in `released.txt` never change again,
and nor does what they take from the revisions in `released-revisions.txt`.
"""
