"""Change control: what differs between two templates, moving to the current one, and the validation record."""
