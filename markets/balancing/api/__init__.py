"""The balancing power market's endpoints, by subject, each with its shapes."""
