"""Reads of bilateral contracts. Those named here are for settlement and are not scoped to who is asking."""

from markets.bilateral.queries.delivery import ConfirmedContract, confirmed_contracts

__all__ = ["ConfirmedContract", "confirmed_contracts"]
