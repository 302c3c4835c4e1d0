"""The intraday market as pure rules (Overview 3.4.3)."""
