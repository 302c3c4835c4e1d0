"""Reads of the intraday market. Those named here are for other apps and are not scoped to who is asking."""

from markets.intraday.queries.delivery import DeliveredTrade, net_lots, trade_columns, trades_for_delivery

__all__ = ["DeliveredTrade", "net_lots", "trade_columns", "trades_for_delivery"]
