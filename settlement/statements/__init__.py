"""The monthly settlement and its statements (DUY 93-119, 132/A)."""
