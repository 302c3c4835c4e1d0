"""Payments through the central settlement bank (DUY 122, 132/Ç)."""
