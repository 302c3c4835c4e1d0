"""The files of day-ahead planning. Each is stored whole or not at all."""

from datetime import date

from django.db import transaction

from markets.planning import operations
from markets.planning.rules.kinds import Offer, OfferKind, Side
from mms.core import calendar, tables, web
from mms.core.actors import Actor
from mms.core.tables import Column, Layout, Table
from mms.core.text import Message, msg

_WHOSE = Column("participant", tables.Code(), msg("Participant"), optional=True, default="")
_UNIT = Column("unit", tables.Code(), msg("Unit"), example="GAS1")
_DATE = Column("date", tables.Day(), msg("Date"), example="2010-06-01")
_SERIES = (
    _DATE,
    Column("hour", tables.Hour(), msg("Hour"), example=("0", "1")),
    Column("mwh", tables.Number(6), msg("Energy (MWh)"), aliases=("Miktar",), example=("358", "360.5")),
)
_OFFER = (
    Column("type", tables.Choice(OfferKind), msg("Type"), aliases=("Tür",), example=("hourly", "block")),
    Column("side", tables.Choice(Side), msg("Side"), aliases=("Yön",), example="sale"),
    Column("price", tables.Number(2), msg("Price"), example="120.00"),
    Column("mwh", tables.Integer(), msg("Energy (MWh)"), aliases=("Miktar",), example="50"),
    Column("hour", tables.Hour(), msg("Hour"), optional=True, example="8"),
    Column("block_hours", tables.Integer(), msg("Block hours"), optional=True, default=1, example=("", "4")),
    Column("level", tables.Integer(), msg("Level"), aliases=("Seviye",), optional=True, default=1, example="1"),
    Column("indivisible", tables.YesNo(), msg("Indivisible"), aliases=("Bölünemez",), optional=True, default=False),
)


def _series(rows: Table, day: date) -> list[int | None]:
    rows.refuse_repeats("hour")
    given = dict(rows.tuples("hour", "mwh"))
    if max(given) >= (hours := calendar.hours_in_day(day)):
        stray = next(row for row in rows if row["hour"] >= hours)
        raise stray.refusal(msg("{day} has {hours} hours.", day=day, hours=hours), column="hour")
    return [given.get(hour) for hour in range(hours)]


def _by_day(table: Table, key: str) -> list[tuple[date, str, Table]]:
    days = sorted(table.group_by("date").items())
    return [(day, code, rows) for day, of_day in days for code, rows in of_day.group_by(key).items()]


@transaction.atomic
def import_schedules(*, actor: Actor, table: Table) -> Message:
    for day, unit, rows in (groups := _by_day(table, "unit")):
        with rows.placing():
            operations.submit_schedule(actor=actor, unit=unit, day=day, energy_wh=_series(rows, day))
    return msg("Schedules, one for each unit and day: {count}.", count=len(groups))


@transaction.atomic
def import_forecasts(*, actor: Actor, table: Table) -> Message:
    for day, code, rows in (groups := _by_day(table, "participant")):
        with rows.placing():
            operations.submit_forecast(actor=actor, participant=code, day=day, energy_wh=_series(rows, day))
    return msg("Consumption forecasts: {count}.", count=len(groups))


@transaction.atomic
def import_offers(*, actor: Actor, table: Table) -> Message:
    for day, unit, rows in _by_day(table, "unit"):
        offers = [Offer(*values) for values in rows.tuples(*(column.name for column in _OFFER))]
        with rows.placing():
            operations.submit_offers(actor=actor, unit=unit, day=day, offers=offers)
    return msg("Planning offers: {count}.", count=len(table))


SCHEDULES = web.Importer(Layout("planning_schedules", msg("Schedules (GÜP)"), (_UNIT, *_SERIES)), import_schedules)
FORECASTS = web.Importer(
    Layout("planning_forecasts", msg("Consumption forecasts"), (_WHOSE, *_SERIES)), import_forecasts
)
OFFERS = web.Importer(Layout("planning_offers", msg("Planning offers"), (_UNIT, _DATE, *_OFFER)), import_offers)
