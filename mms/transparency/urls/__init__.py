"""The public data's addresses, by subject."""
