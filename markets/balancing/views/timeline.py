"""A day's instructions as bars along its hours."""

from datetime import date, datetime

from django.db.models import F

from markets.balancing.queries import instructions as reads
from markets.balancing.rules.kinds import Direction
from mms.core import calendar, clock, web
from mms.core.actors import Actor

_MOST_BARS = 30
_LEFT, _WIDTH, _TOP, _LINE = 210, 880, 24, 20


def timeline(actor: Actor, day: date, **only: object) -> web.Block | None:
    """Those that end last, so what is in force comes before what is over."""
    rows = reads.instructions(actor=actor, day=day).filter(**only).exclude(ends_at=F("starts_at"))
    shown = sorted(rows.order_by("-ends_at", "-id")[:_MOST_BARS], key=lambda row: (row.unit.code, row.starts_at))
    if not shown:
        return None
    hours, now = calendar.hours_in_day(day), clock.now()

    def x(instant: datetime) -> int:
        return _LEFT + (instant - calendar.day_start(day)) * _WIDTH // (hours * calendar.HOUR)

    bars = [
        {
            "row": row,
            "direction": Direction(row.direction).label,
            "url": web.url("balancing:instruction", row.pk),
            "x": x(row.starts_at),
            "width": max(x(row.ends_at) - x(row.starts_at), 2),
            "y": _TOP + line * _LINE,
        }
        for line, row in enumerate(shown)
    ]
    ticks = [(x(calendar.hour_start(day, hour)), calendar.hour_label(day, hour)[:5]) for hour in range(0, hours, 2)]
    context = {
        "bars": bars,
        "ticks": ticks,
        "height": _TOP + len(bars) * _LINE,
        "now": x(now) if calendar.day_of(now) == day else None,
        "total": rows.count() if len(bars) == _MOST_BARS else len(bars),
    }
    return web.Partial("balancing/timeline.html", context)
