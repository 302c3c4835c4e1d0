"""A participant's own imbalances at the exchange's published prices. Nothing is stored."""
