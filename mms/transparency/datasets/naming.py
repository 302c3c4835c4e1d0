"""What the day-ahead price is called: PTF in the market, and SGÖF under the planning that came before it."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from mms.core.parameters import Rules
from mms.core.rules.parameters import DAY_AHEAD_MECHANISM, Mechanism
from mms.core.text import Message, msg
from mms.transparency.datasets.declaring import DataSet


class PriceNames(NamedTuple):
    short: Message
    title: Message


MARKET_NAMES = PriceNames(msg("PTF"), msg("Market clearing price (PTF)"))
_PLANNING_NAMES = PriceNames(msg("SGÖF"), msg("Day-ahead planning price (SGÖF)"))
_BOTH_NAMES = PriceNames(msg("SGÖF, then PTF"), msg("Day-ahead price (SGÖF, then PTF)"))


def price_names(rules: Rules, first: date, last: date) -> PriceNames:
    mechanisms = {rules.on(day)[DAY_AHEAD_MECHANISM] for day in (first, last)}
    if len(mechanisms) > 1:
        return _BOTH_NAMES
    return MARKET_NAMES if Mechanism.MARKET in mechanisms else _PLANNING_NAMES


def renamed(data_set: DataSet, names: PriceNames) -> DataSet:
    """Data sets are declared with the market's names."""
    fields = [replace(f, label=names.short) if f.label is MARKET_NAMES.short else f for f in data_set.fields]
    return replace(
        data_set, title=names.title if data_set.title is MARKET_NAMES.title else data_set.title, fields=fields
    )
