"""Reads of the day-ahead market. What other apps need is named here; none of it is scoped to who is asking."""

from markets.dayahead.queries.final import (
    Trades,
    congestion_income,
    final_days,
    final_prices,
    final_trades,
    net_lots,
    prices_on,
)

__all__ = ["Trades", "congestion_income", "final_days", "final_prices", "final_trades", "net_lots", "prices_on"]
