"""Finding the hourly meters that lack readings, without opening the configurations of all of them."""

from datetime import date
from typing import NamedTuple

import numpy as np
from django.db import connection

from mms.core import calendar, clock
from settlement.metering.queries.volumes import first_settled_day
from settlement.metering.rules.readings import hours_over

# Asked for by code, hourly meters come from their own index alone. `OFFSET 0` keeps the planner to a subquery's plan.
_REGISTERED = """
    SELECT id, code, valid_from, valid_to FROM registration_meter
    WHERE profile_group = '' AND valid_from < %(end)s AND (valid_to IS NULL OR valid_to > %(first)s)
        AND (%(region)s::bigint IS NULL OR region_id = %(region)s)
    ORDER BY code OFFSET 0
"""
# A version keeps the hours of those before it, so a meter with any version that has every hour so far lacks nothing.
# Such versions are one range of an index. Only the other meters are held against the days on which they were placed.
_WITH_GAPS = f"""
    SELECT id, unfinished FROM (
        SELECT *, count(*) OVER () AS unfinished FROM ({_REGISTERED}) m
        WHERE code > %(after)s AND starts_with(code, %(search)s) AND NOT EXISTS (
            SELECT FROM metering_metermonth
            WHERE month = %(month)s AND meter_id = m.id AND read_hours BETWEEN %(so_far)s AND %(to_the_end)s
        )
        ORDER BY code OFFSET 0
    ) m WHERE EXISTS (
        SELECT FROM (
            SELECT valid_from, valid_to FROM registration_unitmeter WHERE meter_id = m.id
            UNION ALL SELECT valid_from, valid_to FROM registration_gridmeter WHERE meter_id = m.id
        ) p, LATERAL (
            SELECT (%(starts)s::int[])[greatest(p.valid_from, m.valid_from, %(first)s) - %(month)s + 1] AS since,
                (%(starts)s::int[])[least(p.valid_to, m.valid_to, %(end)s) - %(month)s + 1] AS until
        ) due
        WHERE since < until AND coalesce((
            SELECT bit_count(substring(('x' || encode(read_hours, 'hex'))::varbit FROM since + 1
                FOR greatest(until - since, 0)))
            FROM metering_metermonth WHERE month = %(month)s AND meter_id = m.id ORDER BY version DESC LIMIT 1
        ), 0) < until - since
        OFFSET 0
    )
    ORDER BY code LIMIT %(limit)s
"""


class Gaps(NamedTuple):
    """`at_most` bounds how many meters have gaps: it also counts those that were not placed in their unread hours."""

    meter_ids: list[int]
    at_most: int


def count_registered(*, month: date, region_id: int | None) -> int:
    values = {"first": first_settled_day(month), "end": calendar.add_months(month, 1), "region": region_id}
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT count(*) FROM ({_REGISTERED}) m", values)
        return int(cursor.fetchone()[0])


def find(*, month: date, region_id: int | None, limit: int | None, after: str = "", search: str = "") -> Gaps:
    """The first meters by code that were placed in an hour that is over and not read."""
    first, end = first_settled_day(month), calendar.add_months(month, 1)
    if first >= end:
        return Gaps([], 0)
    hours, over = np.arange(calendar.hours_in_month(month)), hours_over(month, clock.now())
    settled = hours >= calendar.month_hour(first)
    values = {
        "month": month,
        "first": first,
        "end": end,
        "region": region_id,
        "after": after,
        "search": search,
        "limit": limit,
        "so_far": np.packbits(settled & (hours < over)).tobytes(),
        "to_the_end": np.packbits(settled).tobytes(),
        "starts": [*(min(calendar.month_hour(day), over) for day in calendar.days_of_month(month)), over],
    }
    with connection.cursor() as cursor:
        cursor.execute(_WITH_GAPS, values)
        rows = cursor.fetchall()
    return Gaps([meter_id for meter_id, _ in rows], rows[0][1] if rows else 0)
