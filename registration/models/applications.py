"""Applications to join the market."""
