"""Readings and settlement volumes as the regulation states them (DUY 80–86), without a database."""
