"""Settlement as the regulation states it (DUY 90–119), without a database."""
