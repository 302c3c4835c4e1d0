"""Reads of settlement. `results` serves other apps; `statements` is scoped to who is asking."""

from settlement.statements.queries.results import HourlyPrices, fee, final_run, hourly_prices, latest_run, lines

__all__ = ["HourlyPrices", "fee", "final_run", "hourly_prices", "latest_run", "lines"]
