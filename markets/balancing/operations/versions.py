"""What every writer of schedules and offers shares. The caller holds the unit's lock."""

from collections.abc import Iterator
from datetime import date, datetime

from markets.balancing.models.instructions import Instruction
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries.instructions import call_in_hour
from markets.balancing.rules.changes import first_mw
from markets.balancing.rules.dispatch import MINUTES_PER_HOUR, peak_mw
from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.submissions import Levels, UnitSchedule
from mms.core import calendar
from mms.core.actors import Actor
from mms.core.errors import Problem
from mms.core.text import msg
from registration.models import UnitRegistration


def stamp(actor: Actor, row: UnitRegistration, day: date, now: datetime, last_version: int) -> dict[str, object]:
    return {
        "unit": row.unit,
        "participant": row.participant,
        "day": day,
        "version": last_version + 1,
        "submitted_at": now,
        "submitted_by": actor.name,
    }


def schedule_row(schedule: UnitSchedule, stamped: dict[str, object]) -> Schedule:
    return Schedule(
        fdgs_wh=list(schedule.fdgs_wh),
        available_kw=list(schedule.available_kw),
        quarters_wh={str(hour): list(quarters) for hour, quarters in schedule.quarters_wh.items()},
        **stamped,
    )


def offer_row(levels: Levels, day: date, stamped: dict[str, object]) -> Offer:
    arrays = {}
    for direction in Direction:
        hours = [levels.get((hour, direction), ()) for hour in range(calendar.hours_in_day(day))]
        depth = max(1, *map(len, hours))
        arrays[f"{direction}_mw"] = [[step.mw for step in steps] + [0] * (depth - len(steps)) for steps in hours]
        arrays[f"{direction}_price_kurus"] = [
            [step.price_kurus for step in steps] + [0] * (depth - len(steps)) for steps in hours
        ]
    return Offer(**arrays, **stamped)


def instructed_problems(unit_id: int, day: date, before: Levels, after: Levels) -> Iterator[Problem]:
    """Megawatts that an instruction has taken keep their volume and their price (DUY 67(1)(d))."""
    rows = Instruction.objects.filter(day=day, unit_id=unit_id)
    issued = list(rows.values_list("direction", "id", "mw", "starts_at", "ends_at"))
    for (hour, way), steps in before.items():
        start = calendar.hour_start(day, hour)
        calls = [call_in_hour(*row[1:], start) for row in issued if row[0] == way and row[3] < row[4]]
        taken = min(peak_mw(calls, 0, MINUTES_PER_HOUR), sum(step.mw for step in steps))
        if first_mw(steps, taken) != first_mw(after.get((hour, way), ()), taken):
            message = msg(
                "Hour {hour}, {direction}: the first {taken} MW are instructed, and stay as they were offered.",
                hour=hour,
                direction=way.label,
                taken=taken,
            )
            yield Problem(message, "DUY 67(1)(d)", {"hour": hour, "direction": way.value})
