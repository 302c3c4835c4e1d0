"""Who takes part, what they own and since when (DUY 17-34)."""
