"""The lettered blocks of Blue Book A12.1. Each file is named for its letters."""
