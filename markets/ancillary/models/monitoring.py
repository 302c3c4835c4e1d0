"""Frequency control's measurements."""
