"""Receipts and payouts. Each operation holds `LOCK`, so that no two decide on the same money."""

LOCK = "payments"
