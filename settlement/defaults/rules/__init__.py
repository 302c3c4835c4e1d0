"""The rules of default, as pure functions."""
