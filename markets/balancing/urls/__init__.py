"""The balancing power market's addresses."""
