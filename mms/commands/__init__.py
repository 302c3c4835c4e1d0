"""The commands that run a market, and the way to Django's own."""
