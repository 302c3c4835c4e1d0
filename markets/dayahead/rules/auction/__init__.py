"""The day-ahead auction (DAP 8–11, DUY 58–60). docs/auction.md explains the method."""

from markets.dayahead.rules.auction.book import (
    DEFAULT_ZONE,
    Book,
    HourlyOrder,
    IndivisibleOrder,
    Progress,
    Result,
    Status,
    TradeLimit,
    curve_through,
)
from markets.dayahead.rules.auction.checker import check
from markets.dayahead.rules.auction.clearing import CheckFailed, clear
from markets.dayahead.rules.auction.explain import (
    HourCurves,
    acceptance_price_kurus,
    average_price_kurus,
    hour_curves,
    is_in_the_money,
)

__all__ = [
    "DEFAULT_ZONE",
    "Book",
    "CheckFailed",
    "HourCurves",
    "HourlyOrder",
    "IndivisibleOrder",
    "Progress",
    "Result",
    "Status",
    "TradeLimit",
    "acceptance_price_kurus",
    "average_price_kurus",
    "check",
    "clear",
    "curve_through",
    "hour_curves",
    "is_in_the_money",
]
