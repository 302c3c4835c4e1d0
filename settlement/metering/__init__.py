"""Meter readings and the settlement volumes that follow from them (DUY 80-86)."""
