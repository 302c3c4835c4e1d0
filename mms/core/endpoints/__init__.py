"""The endpoints of the core."""
