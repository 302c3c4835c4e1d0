"""How the day-ahead market's orders and timetable have changed."""

from decimal import Decimal
from typing import Any

from markets.dayahead.rules import parameters as p
from mms.core.parameters import Parameter, Rules
from mms.core.quantities import LOTS_PER_MWH, Figure
from mms.core.rules.eras import Dating, Subject
from mms.core.rules.parameters import DAY_AHEAD_MECHANISM
from mms.core.text import Message, msg

_NO_MARKET = msg("There is no day-ahead market yet.")


def _orders(rules: Rules) -> Message:
    if not p.market_runs(rules):
        return _NO_MARKET
    sizes = {"hours": rules[p.MIN_BLOCK_HOURS], "family": rules[p.MAX_FAMILY_SIZE]}
    return msg(
        "Volumes go in steps of {step} MWh. {blocks} {flexible}",
        step=Figure(Decimal(rules[p.LOT_STEP]) / LOTS_PER_MWH),
        blocks=msg("Blocks last {hours} hours or more, are flat, and up to {family} can be linked.", **sizes)
        if rules[p.MAX_BLOCK_RATIO] == 1
        else msg("Blocks last {hours} hours or more, may have a profile, and up to {family} can be linked.", **sizes),
        flexible=msg("A flexible order buys or sells within its own window.")
        if rules[p.FLEXIBLE_PURCHASES]
        else msg("A flexible order sells for one hour."),
    )


def _timetable(rules: Rules) -> Message:
    if not p.market_runs(rules):
        return _NO_MARKET
    return msg(
        "Gate at {gate}, checks to {check}, results at {results}, objections to {objections}, final at {final}.",
        gate=rules[p.GATE],
        check=rules[p.CHECK],
        results=rules[p.RESULTS],
        objections=rules[p.OBJECTIONS],
        final=rules[p.FINAL],
    )


_ORDERS: list[Parameter[Any]] = [
    p.LOT_STEP,
    p.MIN_BLOCK_HOURS,
    p.MAX_BLOCK_RATIO,
    p.MAX_FAMILY_SIZE,
    p.FLEXIBLE_PURCHASES,
]
_TIMES = [p.GATE, p.CHECK, p.RESULTS, p.OBJECTIONS, p.FINAL]
SUBJECTS = [
    Subject(20, msg("Day-ahead orders"), [*_ORDERS, DAY_AHEAD_MECHANISM], _orders, Dating.TEXT),
    Subject(25, msg("Day-ahead timetable"), [*_TIMES, DAY_AHEAD_MECHANISM], _timetable, Dating.OUTSIDE),
]
