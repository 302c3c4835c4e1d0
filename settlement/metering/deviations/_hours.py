"""Schedules, instructions and meters side by side, as matrices of units by the month's hours."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from markets.balancing.models.instructions import Instruction
from markets.balancing.models.submissions import Schedule
from markets.balancing.queries.submissions import standing
from markets.balancing.rules.kinds import Direction
from mms.core import calendar
from mms.core.quantities import WH_PER_MWH
from registration.models import Unit, UnitMeter
from registration.rules.kinds import UnitKind
from settlement.metering import bulk
from settlement.metering.queries.volumes import latest_versions, placements
from settlement.metering.rules.series import Mask, Series, scale, unpack, zeros
from settlement.metering.rules.volumes import Flows, Totals

_DAYS_SCHEDULES = """
    SELECT day, string_agg(int8send(unit_id) || int8send(participant_id) || array_send(fdgs_wh), '')
    FROM ({schedules}) AS standing (day, unit_id, participant_id, fdgs_wh) GROUP BY day
"""
_ARRAY_HEADER, _ARRAY_ELEMENT = "V20", [("size", ">i4"), ("wh", ">i8")]


@dataclass(frozen=True)
class UnitHours:
    """Output is positive. `owner_ids` has, by day, whose schedule stands for each unit, or 0 where none does."""

    units: list[str]
    owner_ids: dict[date, Series]
    schedule_wh: Series
    instructed_wh: Series
    metered_wh: Series
    is_read: Mask


def read(days: list[date], **only: object) -> UnitHours | None:
    """Of the units that have a schedule on any of these days of one month."""
    if not (schedules := _schedules(days, only)):
        return None
    month = calendar.month_of(days[0])
    ids = np.unique(np.concatenate([rows["unit_id"] for rows in schedules.values()])).astype(np.int64)
    units = list(Unit.objects.filter(pk__in=ids.tolist()).order_by("pk").values_list("code", "kind"))
    schedule_wh, owner_ids = zeros(len(ids), calendar.hours_in_month(month)), {}
    for day, rows in sorted(schedules.items()):
        places, first = np.searchsorted(ids, rows["unit_id"]), calendar.month_hour(day)
        schedule_wh[places, first : first + calendar.hours_in_day(day)] = rows["hours"]["wh"]
        owner_ids[day] = zeros(len(ids))
        owner_ids[day][places] = rows["participant_id"]
    schedule_wh[np.array([kind == UnitKind.CONSUMPTION for _, kind in units])] *= -1
    instructed_wh = _instructed_wh(days, ids, only)
    return UnitHours([code for code, _ in units], owner_ids, schedule_wh, instructed_wh, *_metered_wh(month, ids))


def _schedules(days: list[date], only: dict[str, object]) -> dict[date, np.ndarray[tuple[int], np.dtype[np.void]]]:
    rows = standing(Schedule, days, **only).values_list("day", "unit_id", "participant_id", "fdgs_wh")
    query, values = rows.query.sql_with_params()
    head = [("unit_id", ">i8"), ("participant_id", ">i8"), ("header", _ARRAY_HEADER)]
    return {
        day: np.frombuffer(data, dtype=np.dtype([*head, ("hours", _ARRAY_ELEMENT, (calendar.hours_in_day(day),))]))
        for day, data in bulk.binary_rows(_DAYS_SCHEDULES.format(schedules=query), values, ["date", "bytea"])
    }


def _instructed_wh(days: list[date], unit_ids: Series, only: dict[str, object]) -> Series:
    """As the instructions ran: an amendment agreed later (DUY 78) hides no deviation."""
    month = calendar.month_of(days[0])
    given = Instruction.objects.filter(day__in=days, unit_id__in=unit_ids.tolist(), **only).order_by()
    query, values = given.values_list("unit_id", "direction", "mw", "starts_at", "ends_at").query.sql_with_params()
    units, mws, *instants = bulk.integers(
        (
            "unit_id",
            f"CASE direction WHEN '{Direction.UP.value}' THEN mw ELSE -mw END",
            "date_part('epoch', starts_at)",
            "date_part('epoch', ends_at)",
        ),
        f"({query}) AS given (unit_id, direction, mw, starts_at, ends_at)",
        values,
    )
    # A step in power counts for the rest of its own hour, and for the whole of every later one.
    places, hours = np.searchsorted(unit_ids, units), calendar.hours_in_month(month)
    steps, before_step = zeros(2, len(unit_ids), hours + 1)
    for seconds, step in zip(instants, (mws, -mws), strict=True):
        minutes = (seconds - int(calendar.day_start(month).timestamp())) // 60
        hour, minute = np.divmod(minutes.clip(0, hours * 60), 60)
        np.add.at(steps, (places, hour), step)
        np.add.at(before_step, (places, hour), step * minute)
    return scale((60 * steps.cumsum(axis=1) - before_step)[:, :hours], WH_PER_MWH, 60)


def _metered_wh(month: date, unit_ids: Series) -> tuple[Series, Mask]:
    """İSVM less İSÇM (DUY 85), and the hours for which all of a unit's meters are read. Nothing is substituted."""
    hours, rows = calendar.hours_in_month(month), {unit_id: row for row, unit_id in enumerate(unit_ids.tolist())}
    meter_ids = list(UnitMeter.objects.filter(unit_id__in=list(rows)).values_list("meter_id", flat=True))
    placed = [each for each in placements(month, meter_ids) if each.unit_id in rows]
    flows = dict.fromkeys(meter_ids, Flows.unread(hours))
    stored = latest_versions(month).filter(meter_id__in=meter_ids).values_list("meter_id", "supply_wh", "withdrawal_wh")
    for meter_id, supply, withdrawal in stored:
        flows[meter_id] = Flows(unpack(supply), unpack(withdrawal), np.zeros(hours, dtype=bool))
    totals = Totals(hours)
    totals.add(placed, flows)
    metered_wh, (is_placed, has_gap) = zeros(len(rows), hours), np.zeros((2, len(rows), hours), dtype=bool)
    for unit_id, total in totals.units.items():
        metered_wh[rows[unit_id]] = total.supply_wh - total.withdrawal_wh
    for each in placed:
        assert each.unit_id is not None
        row, span = rows[each.unit_id], slice(each.first, each.end)
        is_placed[row, span] = True
        has_gap[row, span] |= flows[each.meter_id].gaps[span]
    return metered_wh, is_placed & ~has_gap
