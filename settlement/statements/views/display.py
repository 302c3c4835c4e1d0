"""How runs, hours and volumes look on settlement's pages."""

from collections.abc import Callable
from datetime import date
from typing import Protocol

from mms.core import calendar, text
from mms.core.actors import Role
from mms.core.quantities import WH_PER_KWH, Figure, divide, energy
from mms.core.text import Message, msg
from mms.core.web import Column
from settlement.statements.models import SettlementRun, Statement
from settlement.statements.rules.items import RunKind

READERS = (Role.PARTICIPANT, Role.MARKET_OPERATOR)
KIND_TONES = {"preliminary": "warn", "final": "good", "correction": "info"}


class _OfAnHour(Protocol):
    day: date
    hour: int


def run_name(run: SettlementRun) -> Message:
    kind = RunKind(run.kind).label
    return msg("{month}, run {number} ({kind})", month=text.month(run.month), number=run.number, kind=kind)


def whose(statement: Statement) -> Message:
    return msg("{name} · {run}", name=statement.participant.name, run=run_name(statement.run))


def to_the_kwh(wh: int) -> Figure:
    """For a month's total, which nobody multiplies by a price."""
    return energy(divide(wh, WH_PER_KWH) * WH_PER_KWH)


def energy_column(field: str, label: Message) -> Column:
    return Column(field, label, "energy", total=True)


def hour_column(link: Callable[[_OfAnHour], str] | None = None) -> Column:
    return Column(lambda row: calendar.hour_label(row.day, row.hour), msg("Hour"), link=link)


def month_labels(run: SettlementRun) -> list[str]:
    hours = calendar.hours_of_month(run.month)
    return [f"{day:%d.%m} {calendar.hour_label(day, hour)}" for day, hour in hours if day >= run.first_day]
