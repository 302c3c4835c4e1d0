"""Profiled meters' totals, summed in the database: no row for a single meter leaves it, unless it has no total."""

from dataclasses import dataclass, field
from datetime import date

from django.db import connection

from mms.core import calendar
from settlement.metering.rules.profiles import ProfiledSum
from settlement.metering.rules.readings import hour_span

_METERS = """
    SELECT m.id, m.profile_group, m.valid_from, m.valid_to, t.supply_wh, t.withdrawal_wh, false AS substituted
    FROM registration_meter m LEFT JOIN (
        SELECT DISTINCT ON (meter_id) meter_id, supply_wh, withdrawal_wh FROM metering_profiledtotal
        WHERE month = %(month)s AND meter_id >= %(low)s AND meter_id < %(high)s AND (%(late)s OR timing <> 'late')
        ORDER BY meter_id DESC, version DESC
    ) t ON t.meter_id = m.id
    WHERE m.id >= %(low)s AND m.id < %(high)s AND m.profile_group <> ''
        AND m.valid_from < %(end)s AND (m.valid_to IS NULL OR m.valid_to > %(first)s)
"""
# The nearest earlier month stands in. The month's own late total is the last resort.
_UNREAD_METERS = f"""
    SELECT m.id, m.profile_group, m.valid_from, m.valid_to, t.supply_wh, t.withdrawal_wh,
        t.month <> %(month)s AS substituted
    FROM ({_METERS}) m LEFT JOIN LATERAL (
        SELECT month, supply_wh, withdrawal_wh FROM metering_profiledtotal
        WHERE month = ANY(%(sources)s::date[]) AND meter_id = m.id
        ORDER BY month = %(month)s, month DESC, version DESC LIMIT 1
    ) t ON true
    WHERE m.supply_wh IS NULL
"""
_SUMS = """
    SELECT p.unit_id, p.sign, p.transformer_loss_e8, p.line_loss_e8, m.profile_group COLLATE "C",
        greatest(m.valid_from, %(first)s), least(m.valid_to, %(end)s),
        greatest(p.valid_from, %(first)s), least(p.valid_to, %(end)s), m.substituted, m.supply_wh IS NULL,
        count(*), sum(m.supply_wh), sum(m.withdrawal_wh), {unread}
    FROM ({meters}) m JOIN (
        SELECT meter_id, unit_id, sign, transformer_loss_e8, line_loss_e8, valid_from, valid_to
        FROM registration_unitmeter
        UNION ALL
        SELECT meter_id, NULL, 1::smallint, transformer_loss_e8, line_loss_e8, valid_from, valid_to
        FROM registration_gridmeter
    ) p ON p.meter_id = m.id
    WHERE p.meter_id >= %(low)s AND p.meter_id < %(high)s
        AND p.valid_from < %(end)s AND (p.valid_to IS NULL OR p.valid_to > %(first)s)
    GROUP BY 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11
"""
_READ = _SUMS.format(meters=_METERS, unread="NULL")
_UNREAD = _SUMS.format(meters=_UNREAD_METERS, unread="array_agg(m.id) FILTER (WHERE m.supply_wh IS NULL)")
_SUBSTITUTED = f"""
    SELECT count(*) FROM ({_UNREAD_METERS}) m WHERE substituted AND m.id IN (
        SELECT meter_id FROM (
            SELECT meter_id, valid_from, valid_to FROM registration_unitmeter
            UNION ALL SELECT meter_id, valid_from, valid_to FROM registration_gridmeter
        ) p WHERE meter_id >= %(low)s AND meter_id < %(high)s
            AND valid_from < %(end)s AND (valid_to IS NULL OR valid_to > %(first)s)
    )
"""


@dataclass
class Profiled:
    """`substituted` counts meters; `gaps` gives the hours of each meter for which nothing can stand in."""

    sums: list[ProfiledSum] = field(default_factory=list)
    substituted: int = 0
    gaps: dict[int, int] = field(default_factory=dict)


def read(*, first: date, low: int, high: int, with_late: bool, sources: list[date]) -> Profiled:
    """The meters with ids in [low, high), from the month's first settled day. `sources` are months with totals."""
    month, found = calendar.month_of(first), Profiled()
    values = {"month": month, "first": first, "end": calendar.add_months(month, 1), "low": low, "high": high}
    given = {**values, "late": with_late, "sources": sources}
    with connection.cursor() as cursor:
        for query in (_READ, _UNREAD):
            cursor.execute(query, given)  # type: ignore[arg-type]
            some_unread = False
            for row in cursor.fetchall():
                unit_id, sign, transformer, line, group, read_from, read_to, since, until = row[:9]
                substituted, is_unread, count, supply, withdrawal, unread_ids = row[9:]
                start, stop = hour_span(month, max(since, read_from), min(until, read_to))
                read_first, read_end = hour_span(month, read_from, read_to)
                if start == stop:
                    continue
                if is_unread:
                    some_unread = True
                    found.gaps |= dict.fromkeys(unread_ids or (), read_end - read_first)
                    continue
                kind = (unit_id, sign, transformer, line, start, stop, group, read_first, read_end)
                found.sums.append(ProfiledSum(*kind, count, count if substituted else 0, int(supply), int(withdrawal)))
            if not some_unread:
                break
        if any(each.substituted for each in found.sums):
            cursor.execute(_SUBSTITUTED, given)  # type: ignore[arg-type]
            (found.substituted,) = cursor.fetchone()
    return found
