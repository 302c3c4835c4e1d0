"""Reads of the intraday market. Those named here are for settlement and are not scoped to who is asking."""

from markets.intraday.queries.delivery import DeliveredTrade, trade_columns, trades_for_delivery

__all__ = ["DeliveredTrade", "trade_columns", "trades_for_delivery"]
