"""Reads of the balancing power market. Other apps use the names given here."""

from markets.balancing.queries.published import AcceptedSlice, HourPrice, accepted_slices, system_prices

__all__ = ["AcceptedSlice", "HourPrice", "accepted_slices", "system_prices"]
