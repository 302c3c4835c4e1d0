"""Agreements and certificates."""
