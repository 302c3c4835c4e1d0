"""The subjects on which the rules have changed, in plain words. Each app lists its `SUBJECTS` in `rules/eras.py`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import Any

from mms.core.parameters import ALWAYS, Parameter, Rules
from mms.core.quantities import price
from mms.core.rules.parameters import DAY_AHEAD_MECHANISM, PRICE_CAP, PRICE_FLOOR, Mechanism
from mms.core.text import Message, msg


class Dating(StrEnum):
    """How we know the days on which a rule changed."""

    TEXT = "text"
    OUTSIDE = "outside"
    OURS = "ours"

    @property
    def label(self) -> Message:
        return {
            "text": msg("From the legal text"),
            "outside": msg("Ours: from outside the legal texts"),
            "ours": msg("Ours: the true date is unknown"),
        }[self]


@dataclass(frozen=True)
class Subject:
    """`words` says what `parameters` amount to on a day. Lower `order` comes first."""

    order: int
    title: Message
    parameters: Sequence[Parameter[Any]]
    words: Callable[[Rules], Message]
    dating: Dating

    def _changes(self, rules: Rules) -> set[date]:
        return {since.first_day for parameter in self.parameters for since in rules.history(parameter)} - {ALWAYS}

    def first_day(self, rules: Rules) -> date | None:
        return max((day for day in self._changes(rules) if day <= rules.day), default=None)

    def next_change(self, rules: Rules) -> date | None:
        return min((day for day in self._changes(rules) if day > rules.day), default=None)

    def sources(self, rules: Rules) -> list[str]:
        return list(dict.fromkeys(parameter.cite(rules.entry(parameter)) for parameter in self.parameters))


def _mechanism(rules: Rules) -> Message:
    if rules[DAY_AHEAD_MECHANISM] is Mechanism.PLANNING:
        return msg("Day-ahead planning: units offer to move from their schedules, and the cheapest plan is instructed.")
    return msg("The day-ahead market: participants buy and sell in an auction, at one price for each hour and zone.")


def _limits(rules: Rules) -> Message:
    return msg("Prices lie between {floor} and {cap}.", floor=price(rules[PRICE_FLOOR]), cap=price(rules[PRICE_CAP]))


SUBJECTS = [
    Subject(10, msg("Day-ahead mechanism"), [DAY_AHEAD_MECHANISM], _mechanism, Dating.OUTSIDE),
    Subject(15, msg("Price limits"), [PRICE_FLOOR, PRICE_CAP], _limits, Dating.OUTSIDE),
]
