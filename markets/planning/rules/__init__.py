"""The rules of day-ahead planning."""
