"""The pages of the day-ahead market."""
