"""The balancing power market, DGP (DUY 67-79; TAG)."""
