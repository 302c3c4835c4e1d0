"""Reads of bilateral contracts. Those named here are for other apps and are not scoped to who is asking."""

from markets.bilateral.queries.delivery import ConfirmedContract, confirmed_contracts, net_lots

__all__ = ["ConfirmedContract", "confirmed_contracts", "net_lots"]
