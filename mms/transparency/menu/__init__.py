"""The public data's menu entries, by subject."""
