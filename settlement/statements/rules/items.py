"""The items of a statement (DUY 132/A), and the kinds of run. An amount is positive when owed to the participant."""

from enum import StrEnum

from mms.core.text import Message, msg


class Period(StrEnum):
    """The shortest time for which an item has an amount."""

    HOUR = "hour"
    DAY = "day"
    MONTH = "month"


class Item(StrEnum):
    DAY_AHEAD_SALES = "day_ahead_sales"
    DAY_AHEAD_PURCHASES = "day_ahead_purchases"
    DAY_AHEAD_DIFFERENCE = "day_ahead_difference"
    PLANNING_SALES = "planning_sales"
    PLANNING_PURCHASES = "planning_purchases"
    FORESEEN_SURPLUS = "foreseen_surplus"
    FORESEEN_DEFICIT = "foreseen_deficit"
    INTRADAY_SALES = "intraday_sales"
    INTRADAY_PURCHASES = "intraday_purchases"
    UP_REGULATION = "up_regulation"
    DOWN_REGULATION = "down_regulation"
    IMBALANCE_SURPLUS = "imbalance_surplus"
    IMBALANCE_DEFICIT = "imbalance_deficit"
    RESIDUAL = "residual"
    FEE_DAY_AHEAD = "fee_day_ahead"
    FEE_BALANCING = "fee_balancing"
    FEE_IMBALANCE = "fee_imbalance"
    RETROSPECTIVE_CORRECTION = "retrospective_correction"
    UNPAID_RECEIVABLES = "unpaid_receivables"
    DEFAULT_INTEREST = "default_interest"

    @property
    def label(self) -> Message:
        return _ITEMS[self][0]

    @property
    def article(self) -> str:
        return _ITEMS[self][1]

    @property
    def period(self) -> Period:
        return _ITEMS[self][2]


_ITEMS = {
    Item.DAY_AHEAD_SALES: (msg("Day-ahead sales"), "DUY 93", Period.HOUR),
    Item.DAY_AHEAD_PURCHASES: (msg("Day-ahead purchases"), "DUY 95", Period.HOUR),
    Item.DAY_AHEAD_DIFFERENCE: (msg("Day-ahead difference amount"), "DAP 12, 13", Period.DAY),
    Item.PLANNING_SALES: (msg("Day-ahead planning: sales"), "DUY 93, 94", Period.HOUR),
    Item.PLANNING_PURCHASES: (msg("Day-ahead planning: purchases"), "DUY 95, 96", Period.HOUR),
    Item.FORESEEN_SURPLUS: (msg("Foreseen imbalance: surplus"), "DUY 97, 98", Period.HOUR),
    Item.FORESEEN_DEFICIT: (msg("Foreseen imbalance: deficit"), "DUY 97, 98", Period.HOUR),
    Item.INTRADAY_SALES: (msg("Intraday sales"), "DUY 132/A", Period.HOUR),
    Item.INTRADAY_PURCHASES: (msg("Intraday purchases"), "DUY 132/A", Period.HOUR),
    Item.UP_REGULATION: (msg("Up-regulation (YAL)"), "DUY 102–104", Period.HOUR),
    Item.DOWN_REGULATION: (msg("Down-regulation (YAT)"), "DUY 105–107", Period.HOUR),
    Item.IMBALANCE_SURPLUS: (msg("Imbalance: surplus"), "DUY 110, 111", Period.HOUR),
    Item.IMBALANCE_DEFICIT: (msg("Imbalance: deficit"), "DUY 110, 111", Period.HOUR),
    Item.RESIDUAL: (msg("Residual balance adjustment"), "DUY 113–115", Period.MONTH),
    Item.FEE_DAY_AHEAD: (msg("Market operation fee: day-ahead"), "DUY 117", Period.DAY),
    Item.FEE_BALANCING: (msg("Market operation fee: balancing"), "DUY 118", Period.DAY),
    Item.FEE_IMBALANCE: (msg("Market operation fee: imbalance"), "DUY 119", Period.DAY),
    Item.RETROSPECTIVE_CORRECTION: (msg("Retrospective correction"), "DUY 134", Period.MONTH),
    Item.UNPAID_RECEIVABLES: (msg("Share of receivables not paid on time"), "DUY 132/E(4)", Period.MONTH),
    Item.DEFAULT_INTEREST: (msg("Share of default interest"), "DUY 132/D(4)", Period.MONTH),
}

FEES = (Item.FEE_DAY_AHEAD, Item.FEE_BALANCING, Item.FEE_IMBALANCE)
PLANNED = (Item.PLANNING_SALES, Item.PLANNING_PURCHASES, Item.FORESEEN_SURPLUS, Item.FORESEEN_DEFICIT)
PASSED_THROUGH = (Item.UNPAID_RECEIVABLES, Item.DEFAULT_INTEREST)


class RunKind(StrEnum):
    """A month is invoiced by its latest final run. A correction comes too late for that, and is carried forward."""

    PRELIMINARY = "preliminary"
    FINAL = "final"
    CORRECTION = "correction"

    @property
    def label(self) -> Message:
        return {"preliminary": msg("Preliminary"), "final": msg("Final"), "correction": msg("Corrected")}[self]
