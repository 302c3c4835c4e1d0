"""The balancing market's timed steps, by subject."""
