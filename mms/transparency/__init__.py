"""The data that the market makes public."""
