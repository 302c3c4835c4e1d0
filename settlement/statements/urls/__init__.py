"""Settlement's addresses, by subject."""
