"""The pages of day-ahead planning."""
