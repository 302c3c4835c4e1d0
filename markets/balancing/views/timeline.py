"""A day's instructions as bars along its hours."""

from collections.abc import Mapping
from datetime import date, datetime

from django.db.models import F

from markets.balancing.queries import instructions as reads
from markets.balancing.rules.kinds import Direction
from mms.core import calendar, clock, web
from mms.core.actors import Actor

_MOST_BARS = 30
_TOP, _LINE = 24, 20
_LEAST_PERCENT = 0.3


class Timeline(web.Block):
    """Those that end last, so what is in force comes before what is over.

    It reads them only when it is drawn, since its page is also asked for other parts every second.
    """

    template = "balancing/timeline.html"
    styles = ("balancing/timeline.css",)

    def __init__(self, actor: Actor, day: date, **only: object) -> None:
        self._day = day
        self._rows = reads.instructions(actor=actor, day=day).filter(**only).exclude(ends_at=F("starts_at"))

    def context(self, scene: web.Scene) -> Mapping[str, object]:
        day, now, hours = self._day, clock.now(), calendar.hours_in_day(self._day)
        last = self._rows.order_by("-ends_at", "-id")[:_MOST_BARS]

        def x(instant: datetime) -> float:
            """In percent of the day."""
            return round(100 * (instant - calendar.day_start(day)) / (hours * calendar.HOUR), 2)

        bars = [
            {
                "row": row,
                "direction": "YAL" if row.direction == Direction.UP else "YAT",
                "url": web.url("balancing:instruction", row.pk),
                "x": x(row.starts_at),
                "width": max(round(x(row.ends_at) - x(row.starts_at), 2), _LEAST_PERCENT),
                "y": _TOP + line * _LINE,
            }
            for line, row in enumerate(sorted(last, key=lambda row: (row.unit.code, row.starts_at)))
        ]
        return {
            "bars": bars,
            "ticks": [(x(calendar.hour_start(day, n)), calendar.hour_label(day, n)) for n in range(0, hours, 2)],
            "height": _TOP + len(bars) * _LINE,
            "now": x(now) if calendar.day_of(now) == day else None,
            "total": self._rows.count(),
        }
