"""The REST door to the intraday market."""
