"""Reading day-ahead planning."""
