"""Meeting a need for power: first by ending opposite instructions, then from the merit order (TAG 3.1)."""

from collections.abc import Collection, Iterable
from enum import StrEnum
from typing import NamedTuple

from markets.balancing.rules.kinds import Direction
from mms.core.text import Message, msg


class SkipGround(StrEnum):
    """Why an offer may be left out of the evaluation (DUY 72(1), TAG 3.1)."""

    CONGESTION = "congestion"
    TECHNICAL_CONSTRAINT = "technical_constraint"
    SUPPLY_RELIABILITY = "supply_reliability"
    PAST_NON_COMPLIANCE = "past_non_compliance"
    FORESEEN_IMBALANCE = "foreseen_imbalance"
    INTRADAY_UPDATE = "intraday_update"
    UNDER_TEST = "under_test"

    @property
    def label(self) -> Message:
        return _GROUNDS[self]


_GROUNDS = {
    SkipGround.CONGESTION: msg("Transmission congestion"),
    SkipGround.TECHNICAL_CONSTRAINT: msg("Technical constraint of the unit"),
    SkipGround.SUPPLY_RELIABILITY: msg("Reliability or quality of supply"),
    SkipGround.PAST_NON_COMPLIANCE: msg("Failed to fulfil an earlier instruction"),
    SkipGround.FORESEEN_IMBALANCE: msg("Kept for a foreseen deficit or surplus"),
    SkipGround.INTRADAY_UPDATE: msg("Offer updated after intraday trades"),
    SkipGround.UNDER_TEST: msg("Unit under test, trial or acceptance"),
}


class Skip(NamedTuple):
    """Leaves a unit alone. Its levels fill in order, so a later one cannot be had without the one skipped."""

    unit: str
    ground: SkipGround
    note: str = ""


class Opposite(NamedTuple):
    """An instruction against the need, with the price of the last level that it takes."""

    instruction_id: int
    unit: str
    mw: int
    tag: int
    price_kurus: int
    is_emergency: bool = False


class Free(NamedTuple):
    """What is not yet taken of an offer level."""

    unit: str
    mw: int
    price_kurus: int


class Move(NamedTuple):
    """Lowers the instruction `instruction_id` by `mw` to `left_mw`, or without one, issues `mw` up to this price."""

    unit: str
    mw: int
    price_kurus: int
    instruction_id: int | None = None
    left_mw: int = 0


def moves(
    *, direction: Direction, mw: int, opposite: Iterable[Opposite], offers: Iterable[Free], skipped: Collection[str]
) -> list[Move]:
    """`offers` come in merit order. The moves add up to less than `mw` if there is no more to be had.

    Opposite instructions go in the reverse of their merit order, tag 0 before tag 1. Emergency instructions stay, and
    a unit that is still instructed one way is not instructed the other.
    """
    ended, barred = [], set(skipped)
    for row in sorted(opposite, key=lambda row: (row.tag, direction.sign * row.price_kurus, -row.instruction_id)):
        if row.is_emergency or row.unit in skipped:
            barred.add(row.unit)
        elif part := min(mw, row.mw):
            ended.append(Move(row.unit, part, row.price_kurus, row.instruction_id, row.mw - part))
            mw -= part
    issued: dict[str, Move] = {}
    for offer in offers:
        if not mw:
            break
        if offer.unit not in barred and (part := min(mw, offer.mw)):
            before = issued[offer.unit].mw if offer.unit in issued else 0
            issued[offer.unit] = Move(offer.unit, before + part, offer.price_kurus)
            mw -= part
    return [*ended, *issued.values()]
