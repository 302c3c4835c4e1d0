"""How much a unit can still be instructed (DUY 72(1), 75(1))."""

from collections.abc import Iterator
from copy import copy
from datetime import date, datetime

from markets.balancing.models.instructions import Instruction
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries import availability
from markets.balancing.queries import instructions as reads
from markets.balancing.queries.submissions import consumes, levels_of, standing
from markets.balancing.rules import dispatch
from markets.balancing.rules.agreement import Terms
from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.submissions import KW_PER_MW, room_mw
from mms.core import calendar
from mms.core.errors import Problem
from mms.core.text import msg
from registration.models import UnitRegistration


def _offered_mw(unit_id: int, day: date, direction: Direction) -> list[int]:
    levels = levels_of(standing(Offer, [day], unit_id=unit_id).first())
    return [sum(step.mw for step in levels.get((hour, direction), ())) for hour in range(calendar.hours_in_day(day))]


def _installed_room_mw(registration: UnitRegistration, day: date, direction: Direction) -> list[int]:
    schedule = standing(Schedule, [day], unit_id=registration.unit_id).first()
    if schedule is None:
        return [registration.capacity_kw // KW_PER_MW] * calendar.hours_in_day(day)
    return [
        room_mw(
            direction=direction,
            fdgs_wh=fdgs_wh,
            limit_kw=registration.capacity_kw,
            consumes=consumes(registration.unit),
        )
        for fdgs_wh in schedule.fdgs_wh
    ]


def volume_problems(
    new: Instruction, registration: UnitRegistration, seen_taken_mw: int | None, *, within_offer: bool
) -> Iterator[Problem]:
    """With those already issued, an instruction stays within the offer, or in an emergency within the plant."""
    day, direction = new.day, Direction(new.direction)
    if not within_offer:
        limits = _installed_room_mw(registration, day, direction)
    else:
        limits = _offered_mw(new.unit_id, day, direction)
    rooms = availability.rooms(day, unit_id=new.unit_id) if within_offer else {}
    midnight = calendar.day_start(day + calendar.DAY)
    issued = reads.counted(day, new.starts_at, midnight, unit_id=new.unit_id, direction=direction)
    others: list[tuple[int, int, datetime, datetime]] = [row[4:] for row in issued if row[4] != new.pk]
    first_hour, last_hour = (calendar.hour_of(at)[1] for at in (new.starts_at, new.ends_at - calendar.MINUTE))
    for hour in range(first_hour, last_hour + 1):
        start = calendar.hour_start(day, hour)
        calls = [reads.call_in_hour(*other, start) for other in others]
        own = reads.call_in_hour(0, new.mw, new.starts_at, new.ends_at, start)
        first, end = own.first_minute, own.end_minute
        if hour == first_hour and seen_taken_mw is not None:
            taken = dispatch.peak_mw(calls, first, dispatch.MINUTES_PER_HOUR)
            if taken != seen_taken_mw:
                message = msg(
                    "{unit} now has {taken} MW instructed, not the {seen} MW that you saw. Check the merit order.",
                    unit=new.unit.code,
                    taken=taken,
                    seen=seen_taken_mw,
                )
                yield Problem(message, "DUY 72(1)", {"field": "mw"})
                return
        free = max(0, limits[hour] - dispatch.peak_mw(calls, first, end))
        if new.mw > free and not within_offer:
            message = msg("Hour {hour}: the plant can move by only {free} MW more.", hour=hour, free=free)
            yield Problem(message, "DUY 75(1)", {"hour": hour, "field": "mw"})
        elif new.mw > free:
            message = msg(
                "Hour {hour}: {unit} offers {offered} MW, of which {free} MW are free. "
                "Only an emergency instruction may go beyond the offer.",
                hour=hour,
                unit=new.unit.code,
                offered=limits[hour],
                free=free,
            )
            yield Problem(message, "DUY 72(1)", {"hour": hour, "field": "mw"})
        elif new.mw > (left := _left_mw(rooms.get((new.unit_id, hour), []), direction, calls, first, end, free)):
            message = msg(
                "Hour {hour}: after its change of available capacity, {unit} has {free} MW free.",
                hour=hour,
                unit=new.unit.code,
                free=left,
            )
            yield Problem(message, "DUY 71/A(3)", {"hour": hour, "field": "mw"})


def _left_mw(
    rooms: list[availability.Room], direction: Direction, calls: list[dispatch.Call], first: int, end: int, free: int
) -> int:
    """What is `free` of the offer in these minutes, as far as the capacity of each minute allows it."""
    for room in rooms:
        since, until = max(first, room.first_minute), min(end, room.end_minute)
        if since < until:
            free = min(free, max(0, room.mw[direction] - dispatch.peak_mw(calls, since, until)))
    return free


def amendment_problems(row: Instruction, terms: Terms, registration: UnitRegistration) -> Iterator[Problem]:
    """An instruction with these terms instead of its own must fit its unit as a new one would."""
    if terms.mw_minutes:
        amended = copy(row)
        amended.mw, amended.starts_at, amended.ends_at = terms
        yield from volume_problems(amended, registration, None, within_offer=not row.is_emergency)
