"""The pages of bilateral contracts."""
