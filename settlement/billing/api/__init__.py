"""Advances, invoices and the ledger over REST."""
