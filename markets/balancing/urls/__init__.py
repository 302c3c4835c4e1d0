"""The balancing market's addresses, by subject."""
