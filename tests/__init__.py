"""The tests. They expect the figures of Blue Book 282, which hold for good, whichever revision is in force."""

import os

os.environ["UOMBB_REVISION"] = "282"  # Before uombb is imported, and for every process that a test starts.
