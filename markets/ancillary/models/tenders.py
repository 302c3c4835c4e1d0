"""Tenders, bids and awards."""
