"""Day-ahead planning, which came before the day-ahead market (DUY 35-48)."""
