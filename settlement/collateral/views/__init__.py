"""The collateral pages."""
