"""The balancing power market's rules, as pure functions."""
