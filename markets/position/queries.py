"""A participant's hourly position, with the signs of its imbalance (DUY 111): what it has is positive."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from markets.balancing.models.instructions import Instruction
from markets.balancing.models.submissions import Schedule
from markets.balancing.queries.submissions import standing
from markets.balancing.rules.kinds import Direction
from markets.bilateral.queries import confirmed_contracts
from markets.dayahead.queries import final_trades
from markets.intraday.queries import trades_for_delivery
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


def instructed_hours(*, first: date, end: date, as_agreed: bool, **only: object) -> list[InstructedHour]:
    """Of the days from `first` up to, but not including, `end`. This is not scoped, and is not for pages.

    `as_agreed` takes the amendments of DUY 78, as settlement does; otherwise instructions count as they ran.
    """
    mw_minutes: dict[tuple[int, int, bool, date, int], int] = defaultdict(int)
    for row in Instruction.objects.filter(day__gte=first, day__lt=end, **only):
        mw, *period = row.counted if as_agreed else (row.mw, row.starts_at, row.ends_at)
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
    end, alone = day + calendar.DAY, next(iter(ids)) if len(ids) == 1 else None

    def hours(participant_id: int, in_zone_id: int) -> Iterator[Hour]:
        return iter(books.get(participant_id, ()) if in_zone_id == zone_id else ())

    for contract in confirmed_contracts(first=day, end=end, participant_id=alone):
        for side_id, sign in ((contract.buyer_id, 1), (contract.seller_id, -1)):
            for row in hours(side_id, contract.zone_id):
                row.contracts_wh += sign * contract.volumes_lots[row.hour] * WH_PER_LOT
    for trades in final_trades(first=day, end=end, participant_id=alone):
        for row in hours(trades.participant_id, trades.zone_id):
            row.day_ahead_wh += (trades.bought_lots[row.hour] - trades.sold_lots[row.hour]) * WH_PER_LOT
    for planned in planning.instructed(first=day, end=end, participant_id=alone):
        if planned.participant_id in books and planned.zone_id == zone_id:
            sign = -1 if planned.is_sale else 1
            books[planned.participant_id][planned.hour].day_ahead_wh += sign * planned.energy_wh
    if foreseen := planning.foreseen_imbalances(first=day, end=end, participant_id=alone):
        default_zone_id = register.zone(DEFAULT_ZONE).pk
        for own in foreseen:
            for row in hours(own.participant_id, default_zone_id):
                row.day_ahead_wh -= own.energy_wh[row.hour]
    for trade in trades_for_delivery(first=day, end=end, participant_id=alone):
        sides = ((trade.buyer_id, trade.buyer_zone_id, 1), (trade.seller_id, trade.seller_zone_id, -1))
        for side_id, side_zone_id, sign in sides:
            if side_id in books and side_zone_id == zone_id:
                books[side_id][trade.hour].intraday_wh += sign * trade.volume_lots * WH_PER_LOT
    for schedule in standing(Schedule, [day], participant_id__in=ids).select_related("unit"):
        sign = -1 if schedule.unit.kind == UnitKind.CONSUMPTION else 1
        for row in hours(schedule.participant_id, schedule.unit.zone_id):
            row.schedule_wh += sign * schedule.fdgs_wh[row.hour]
    for called in instructed_hours(first=day, end=end, as_agreed=True, participant_id__in=ids, unit__zone_id=zone_id):
        row = books[called.participant_id][called.hour]
        row.instructed_wh += called.energy_wh
        row.balancing_wh -= called.energy_wh if called.is_settled else 0
    return books
