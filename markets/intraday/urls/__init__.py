"""The intraday market's addresses, by subject."""
