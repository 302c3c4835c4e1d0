"""Eligible consumers' changes of supplier (DUY 30/A)."""
