"""Placing, changing and cancelling intraday orders (Overview 3.4.3)."""

from markets.intraday.operations.orders import Ticket, cancel, change, expire, place, place_many

__all__ = ["Ticket", "cancel", "change", "expire", "place", "place_many"]
