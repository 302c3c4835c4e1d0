"""Demand-side reserve and instant demand control."""
