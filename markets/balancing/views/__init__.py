"""The balancing power market's pages."""
