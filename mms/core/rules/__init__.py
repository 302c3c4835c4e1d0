"""Rules that more than one app needs."""
