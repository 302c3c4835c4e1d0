"""What participants have lodged as collateral (DUY 124-131)."""
