"""Settlement's endpoints. Amounts are TL before tax, positive when owed to the participant."""
