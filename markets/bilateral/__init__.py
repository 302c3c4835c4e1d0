"""Bilateral contract notifications, İA (DUY 87-89)."""
