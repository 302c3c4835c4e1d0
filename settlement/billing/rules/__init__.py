"""Invoicing as pure functions (DUY 132/C, 132/Ç, 133)."""
