"""The day-ahead market's rules, as pure functions."""
