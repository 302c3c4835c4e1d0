"""The day-ahead market, GÖP (DAP; DUY 49-66)."""
