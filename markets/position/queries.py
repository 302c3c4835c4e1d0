"""A participant's hourly position, with the signs of its imbalance (DUY 111): what it has is positive."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from markets.balancing.models.instructions import Instruction
from markets.balancing.models.submissions import Schedule
from markets.balancing.queries.submissions import standing
from markets.balancing.rules.kinds import Direction
from markets.bilateral import queries as bilateral
from markets.dayahead import queries as dayahead
from markets.intraday import queries as intraday
from markets.planning.queries import final as planning
from mms.core import calendar
from mms.core.actors import Actor
from mms.core.quantities import WH_PER_LOT, WH_PER_MWH, divide
from registration.models import Membership
from registration.queries import register
from registration.rules.kinds import DEFAULT_ZONE, UnitKind


@dataclass
class Hour:
    """An up instruction is both a sale (`balancing_wh`) and more output (`instructed_wh`)."""

    hour: int
    contracts_wh: int = 0
    day_ahead_wh: int = 0
    intraday_wh: int = 0
    balancing_wh: int = 0
    schedule_wh: int = 0
    instructed_wh: int = 0
    group_net_wh: int | None = None

    @property
    def net_wh(self) -> int:
        """The imbalance, before losses, if the units do just what they are scheduled and instructed to."""
        traded_wh = self.contracts_wh + self.day_ahead_wh + self.intraday_wh + self.balancing_wh
        return traded_wh + self.schedule_wh + self.instructed_wh


class InstructedHour(NamedTuple):
    """Up less down, as instructed. `is_settled` is false for a unit that is no balancing unit (DUY 75(2))."""

    participant_id: int
    unit_id: int
    is_settled: bool
    day: date
    hour: int
    energy_wh: int


def _instructed_hours(*, first: date, end: date, **only: object) -> list[InstructedHour]:
    """Of the days from `first` up to, but not including, `end`.

    It takes the amendments of DUY 78, as settlement does.
    """
    mw_minutes: dict[tuple[int, int, bool, date, int], int] = defaultdict(int)
    for row in Instruction.objects.filter(day__gte=first, day__lt=end, **only):
        mw, *period = row.counted
        midnight, sign = calendar.day_start(row.day), Direction(row.direction).sign
        start, stop = ((instant - midnight) // calendar.MINUTE for instant in period)
        for hour in range(start // 60, stop // 60 + 1):
            if minutes := min(stop, (hour + 1) * 60) - max(start, hour * 60):
                mw_minutes[row.participant_id, row.unit_id, row.is_settled, row.day, hour] += sign * mw * minutes
    return [InstructedHour(*key, divide(total * WH_PER_MWH, 60)) for key, total in mw_minutes.items()]


def position(*, actor: Actor, day: date, zone: str) -> list[Hour]:
    """The actor's own hours. A group's leader also gets the group's net, and nothing else of its members."""
    own_id, zone_id = actor.require_participant(), register.zone(zone).pk
    members = Membership.objects.on(day).filter(leader_id=own_id).values_list("member_id", flat=True)
    books = _books({own_id, *members}, day, zone_id)
    if len(books) > 1:
        for row in books[own_id]:
            row.group_net_wh = sum(book[row.hour].net_wh for book in books.values())
    return books[own_id]


def _books(ids: Collection[int], day: date, zone_id: int) -> dict[int, list[Hour]]:
    books = {each: [Hour(hour) for hour in range(calendar.hours_in_day(day))] for each in ids}
    for (own_id, hour), lots in bilateral.net_lots(day=day, zone_id=zone_id, participant_ids=ids).items():
        books[own_id][hour].contracts_wh = lots * WH_PER_LOT
    for (own_id, hour), lots in intraday.net_lots(day=day, zone_id=zone_id, participant_ids=ids).items():
        books[own_id][hour].intraday_wh = lots * WH_PER_LOT
    for (own_id, hour), lots in dayahead.net_lots(day=day, zone_id=zone_id, participant_ids=ids).items():
        books[own_id][hour].day_ahead_wh = lots * WH_PER_LOT
    _add_planning(books, day, zone_id)
    _add_units(books, day, zone_id)
    return books


def _add_planning(books: dict[int, list[Hour]], day: date, zone_id: int) -> None:
    """The foreseen imbalance has no zone, and is settled in the default one."""
    end, alone = day + calendar.DAY, next(iter(books)) if len(books) == 1 else None
    for planned in planning.instructed(first=day, end=end, participant_id=alone):
        if planned.participant_id in books and planned.zone_id == zone_id:
            sign = -1 if planned.is_sale else 1
            books[planned.participant_id][planned.hour].day_ahead_wh += sign * planned.energy_wh
    foreseen = planning.foreseen_imbalances(first=day, end=end, participant_id=alone)
    if foreseen and zone_id == register.zone(DEFAULT_ZONE).pk:
        for own in foreseen:
            for row in books.get(own.participant_id, ()):
                row.day_ahead_wh -= own.energy_wh[row.hour]


def _add_units(books: dict[int, list[Hour]], day: date, zone_id: int) -> None:
    theirs = {"participant_id__in": list(books), "unit__zone_id": zone_id}
    schedules = standing(Schedule, [day], **theirs)
    for own_id, kind, fdgs_wh in schedules.values_list("participant_id", "unit__kind", "fdgs_wh"):
        sign = -1 if kind == UnitKind.CONSUMPTION else 1
        for row in books[own_id]:
            row.schedule_wh += sign * fdgs_wh[row.hour]
    for called in _instructed_hours(first=day, end=day + calendar.DAY, **theirs):
        row = books[called.participant_id][called.hour]
        row.instructed_wh += called.energy_wh
        row.balancing_wh -= called.energy_wh if called.is_settled else 0
