"""Metered output against schedules and instructions (DUY 69(5), 73(4))."""
