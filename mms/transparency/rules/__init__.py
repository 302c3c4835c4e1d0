"""Published data as pure functions."""
