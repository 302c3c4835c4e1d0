"""Supplier switching (DUY 30/A). Every operation takes many consumers at once, and stores all or none."""
