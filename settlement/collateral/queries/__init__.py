"""Reads of collateral. Those that take an `actor` are scoped to it; the others are not for pages."""

from settlement.collateral.queries.held import cover, covers, open_calls, requirement_of
from settlement.collateral.queries.scoped import (
    READERS,
    Holding,
    Position,
    calculation,
    calculations,
    calls,
    holdings,
    increase_rates,
    lodgings,
    position,
    positions,
    rate_entries,
)

__all__ = [
    "READERS",
    "Holding",
    "Position",
    "calculation",
    "calculations",
    "calls",
    "cover",
    "covers",
    "holdings",
    "increase_rates",
    "lodgings",
    "open_calls",
    "position",
    "positions",
    "rate_entries",
    "requirement_of",
]
