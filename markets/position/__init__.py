"""Each participant's hourly position across contracts, markets and schedules. It stores nothing."""
