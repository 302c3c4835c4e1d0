"""Collateral as pure functions (DUY 124–131)."""
