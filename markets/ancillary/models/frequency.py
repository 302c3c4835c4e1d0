"""Frequency control's obligations and their transfer."""
