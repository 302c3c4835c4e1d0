"""The continuous intraday market, GİP."""
