"""The balancing power market's limits and deadlines, by subject."""
