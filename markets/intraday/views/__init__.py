"""The pages of the intraday market."""
