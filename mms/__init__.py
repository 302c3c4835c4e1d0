"""MMS, a market management system for Turkey's wholesale electricity market."""
