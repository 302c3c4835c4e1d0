"""A requirement as its formulas, with the numbers that they took."""

from dataclasses import dataclass
from decimal import Decimal

from mms.core.quantities import Figure, energy, lira, price, to_decimal
from mms.core.text import Message, msg
from settlement.collateral.rules.requirements import Minimum, Requirement


@dataclass(frozen=True)
class Step:
    title: Message
    formula: Message
    amount_kurus: int
    article: str


def plain(units: int, places: int = 8) -> Decimal:
    """Without trailing zeros: 1.5, not 1.50000000."""
    return Decimal(f"{to_decimal(units, places).normalize():f}")


def steps(required: Requirement) -> list[Step]:
    day_ahead, imbalance, total = required.day_ahead_kurus, required.imbalance_kurus, required.total_kurus
    bought = msg("Day-ahead and intraday purchases for the last {count} delivery days", count=len(required.purchases))
    risked = msg(
        "Two months' deficit {deficit} × highest weighted SMP (SMF) {smp} × risk coefficient {risk}",
        deficit=energy(required.deficit_wh),
        smp=price(required.smp_kurus),
        risk=Figure(plain(required.risk_e8)),
    )
    summed = msg(
        "max({day_ahead} + {imbalance}; {minimum}) × increase rate {rate}",
        day_ahead=lira(day_ahead),
        imbalance=lira(imbalance),
        minimum=lira(required.minimum.amount_kurus),
        rate=Figure(plain(required.increase_e8)),
    )
    cash, letters = _share(required.cash_share_e8, day_ahead), _share(required.letter_share_e8, total)
    return [
        Step(msg("Day-ahead collateral"), bought, day_ahead, "DUY 128"),
        Step(msg("Imbalance collateral"), risked, imbalance, "DUY 129"),
        _minimum(required.minimum),
        Step(msg("Total required"), summed, total, "DUY 130"),
        Step(msg("Least in lira cash"), cash, required.cash_floor_kurus, "DUY provisional 15"),
        Step(msg("Most that letters count for"), letters, required.letter_limit_kurus, "DUY provisional 16"),
    ]


def _share(share_e8: int, kurus: int) -> Message:
    return msg("{share} × {amount}", share=Figure(plain(share_e8)), amount=lira(kurus))


def _minimum(minimum: Minimum) -> Step:
    capacity = Figure(plain(minimum.capacity_kw, 3), "MW")
    if minimum.per_mw_kurus:
        formula = msg("{capacity} × {rate} per MW", capacity=capacity, rate=lira(minimum.per_mw_kurus))
    elif minimum.capacity_kw:
        formula = msg("The fixed amount for a capacity of {capacity}", capacity=capacity)
    else:
        formula = msg("The fixed amount for this licence") if minimum.amount_kurus else msg("None is required")
    return Step(msg("Minimum collateral"), formula, minimum.amount_kurus, minimum.article or "DUY 127")
