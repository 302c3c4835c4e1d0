"""Late payment and default (DUY 132/D, 132/E)."""
