"""Invoices and the ledger (DUY 132/C)."""
