"""The formats of `schedules.csv`, `balancing_offers.csv` and `instructions.csv`, and their rows as operations."""

from collections import defaultdict

from django.db import transaction

from markets.balancing import operations
from markets.balancing.models.instructions import Instruction
from markets.balancing.rules.kinds import Direction, Reason
from markets.balancing.rules.submissions import Level, UnitOffers, UnitSchedule
from mms.core import calendar, tables
from mms.core.actors import Actor
from mms.core.errors import refuse_any
from mms.core.tables import Column, Layout, Row, Table
from mms.core.text import msg

_DIRECTION = tables.Choice(Direction, {Direction.UP: ("YAL", "Yük alma"), Direction.DOWN: ("YAT", "Yük atma")})
_QUARTER_COLUMNS = ("q1_mwh", "q2_mwh", "q3_mwh", "q4_mwh")

SCHEDULES = Layout(
    "schedules",
    msg("Schedules (KGÜP)"),
    (
        Column("unit", tables.Code(), msg("Unit"), example="GAS1"),
        Column("date", tables.Day(), msg("Date"), example="2024-02-01"),
        Column("hour", tables.Hour(), msg("Hour"), example=("0", "1")),
        Column("fdgs_mwh", tables.Number(6), msg("FDGS (MWh)"), aliases=("KGÜP", "FDGS"), example=("358", "360.5")),
        Column("available_mw", tables.Number(3), msg("Available (MW)"), aliases=("EAK", "Emre amade"), example="700"),
        *(
            Column(name, tables.Number(6), msg("Quarter {number} (MWh)", number=number), optional=True, example="")
            for number, name in enumerate(_QUARTER_COLUMNS, 1)
        ),
    ),
)
OFFERS = Layout(
    "balancing_offers",
    msg("Balancing offers"),
    (
        Column("unit", tables.Code(), msg("Unit"), example="GAS1"),
        Column("date", tables.Day(), msg("Date"), example="2024-02-01"),
        Column("hour", tables.Hour(), msg("Hour"), example="0"),
        Column("direction", _DIRECTION, msg("Direction"), example=("up", "up", "down")),
        Column("level", tables.Integer(minimum=1), msg("Level"), aliases=("Seviye",), example=("1", "2", "1")),
        Column("mw", tables.Integer(), msg("Power (MW)"), aliases=("Miktar",), example=("20", "45", "50")),
        Column("price", tables.Number(2), msg("Price"), example=("2100.00", "2215.50", "1900.00")),
    ),
)
INSTRUCTIONS = Layout(
    "instructions",
    msg("Instructions"),
    (
        Column("unit", tables.Code(), msg("Unit"), example="GAS1"),
        Column("direction", _DIRECTION, msg("Direction"), example="up"),
        Column("start", tables.Instant(), msg("Start"), field="starts_at", example="2024-02-01T10:36:00+03:00"),
        Column(
            "end", tables.Instant(), msg("End"), field="ends_at", optional=True, example="2024-02-01T11:11:00+03:00"
        ),
        Column("mw", tables.Integer(), msg("Power (MW)"), aliases=("Miktar",), example="33"),
        Column("tag", tables.Integer(), msg("Tag"), aliases=("Etiket",), optional=True, example="0"),
        Column("reason", tables.Choice(Reason), msg("Reason"), aliases=("Gerekçe",), example="supply_demand_balance"),
        Column("emergency", tables.YesNo(), msg("Emergency"), optional=True, default=False, example="no"),
    ),
)


@transaction.atomic(savepoint=False)
def submit_schedule_rows(*, actor: Actor, rows: Table) -> int:
    """Submit one participant's rows, and return the number of schedules that they make."""
    rows.refuse_repeats("unit", "date", "hour")
    count = 0
    for day, of_day in sorted(rows.group_by("date").items()):
        schedules, problems = [], []
        hours = range(calendar.hours_in_day(day))
        for unit, of_unit in of_day.group_by("unit").items():
            given = {hour: values for hour, *values in of_unit.tuples("hour", "fdgs_mwh", "available_mw")}
            if missing := [str(hour) for hour in hours if hour not in given]:
                message = msg(
                    "Unit {unit} lacks these hours of {day}: {hours}.", unit=unit, day=day, hours=", ".join(missing)
                )
                problems.append(of_unit[0].problem(message, "DUY 69(2)", column="hour"))
            else:
                fdgs_wh, available_kw = zip(*(given[hour] for hour in sorted(given)), strict=True)
                quarters = {
                    hour: [wh for wh in values if wh is not None]
                    for hour, *values in of_unit.tuples("hour", *_QUARTER_COLUMNS)
                    if any(wh is not None for wh in values)
                }
                schedules.append(UnitSchedule(unit, fdgs_wh, available_kw, quarters))
        refuse_any(tables.capped(problems))
        with of_day.placing():
            count += len(operations.submit_schedules(actor=actor, day=day, schedules=schedules))
    return count


@transaction.atomic(savepoint=False)
def submit_offer_rows(*, actor: Actor, rows: Table) -> int:
    """Submit one participant's rows, and return the number of units and days that they cover."""
    rows.refuse_repeats("unit", "date", "hour", "direction", "level")
    count = 0
    for day, of_day in sorted(rows.group_by("date").items()):
        offers = [_offers(unit, of_unit) for unit, of_unit in of_day.group_by("unit").items()]
        with of_day.placing():
            count += len(operations.submit_offers(actor=actor, day=day, offers=offers))
    return count


def _offers(unit: str, rows: Table) -> UnitOffers:
    levels: dict[tuple[int, Direction], list[Level]] = defaultdict(list)
    values = rows.tuples("hour", "direction", "level", "mw", "price")
    for index in sorted(range(len(values)), key=values.__getitem__):
        hour, direction, level, mw, price_kurus = values[index]
        steps = levels[hour, direction]
        if level != len(steps) + 1:
            message = msg(
                "Hour {hour}: level {level} comes without level {missing}.",
                hour=hour,
                level=level,
                missing=len(steps) + 1,
            )
            raise rows[index].refusal(message, "DUY 70(2)", column="level")
        steps.append(Level(mw, price_kurus))
    return UnitOffers(unit, levels)


def issue_instruction_row(*, actor: Actor, row: Row) -> Instruction:
    reason: Reason = row["reason"]
    if row["tag"] not in (None, reason.tag):
        message = msg(
            "The reason “{reason}” gives tag {tag}, not {given}.", reason=reason.label, tag=reason.tag, given=row["tag"]
        )
        raise row.refusal(message, "TAG 3.2", column="tag")
    with row.placing():
        return operations.issue_instruction(
            actor=actor,
            unit=row["unit"],
            direction=row["direction"],
            mw=row["mw"],
            reason=reason,
            starts_at=row["start"],
            ends_at=row["end"],
            is_emergency=row["emergency"],
        )
