"""The REST doors of the day-ahead market."""
