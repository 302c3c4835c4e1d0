"""What the market operator does to the register."""
