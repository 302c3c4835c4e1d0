"""The rules of payments, free of Django and the clock."""
