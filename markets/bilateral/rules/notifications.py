"""What may be notified, and until when (DUY 87–89)."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime

from markets.bilateral.rules.parameters import GATE_TIME, MAX_DAYS_AHEAD, MAX_LOTS, SELLER_LEAD
from mms.core import calendar
from mms.core.errors import Problem, refusal
from mms.core.parameters import Rules
from mms.core.text import msg

MAX_DAYS_AT_ONCE = 366
_ORDINARY_HOURS = 24


def gate_closes_at(day: date, rules: Rules) -> datetime:
    """DUY 88(1), 89: notifications and changes are due on the day before delivery."""
    return calendar.at(day - calendar.DAY, rules[GATE_TIME])


def closes_for(closes_at: datetime, *, is_seller: bool, rules: Rules) -> datetime:
    """DUY provisional 5(2): under day-ahead planning the seller's gate closes before the buyer's."""
    return closes_at - rules[SELLER_LEAD] * calendar.MINUTE if is_seller else closes_at


def days_between(first_day: date, last_day: date) -> list[date]:
    """The days of a notification, the last one included (DUY 88(4))."""
    if last_day < first_day:
        raise refusal(msg("The last day is before the first."), "DUY 88(4)", field="last_day")
    if (last_day - first_day).days >= MAX_DAYS_AT_ONCE:
        raise refusal(msg("At most {count} days can be notified at once.", count=MAX_DAYS_AT_ONCE), field="last_day")
    return calendar.days(first_day, last_day + calendar.DAY)


def profile_on(day: date, profile_lots: Sequence[int]) -> list[int]:
    """A profile of 24 hours follows the wall clock: it skips the hour lost in spring and repeats autumn's."""
    if len(profile_lots) != _ORDINARY_HOURS:
        return list(profile_lots)
    starts = (calendar.hour_start(day, hour) for hour in range(calendar.hours_in_day(day)))
    return [profile_lots[start.astimezone(calendar.ISTANBUL).hour] for start in starts]


def timing_problems(*, now: datetime, closes_at: datetime, rules: Rules) -> Iterator[Problem]:
    """The gate is shut at its closing instant."""
    day, limit = rules.day, rules[MAX_DAYS_AHEAD]
    if now >= closes_at:
        article = rules.source(SELLER_LEAD)
        yield Problem(msg("The gate for {day} closed at {time}.", day=day, time=closes_at), article)
    elif limit and (day - calendar.day_of(now)).days > limit:
        last = calendar.day_of(now) + limit * calendar.DAY
        message = msg("Contracts can be notified at most {count} days ahead, up to {day}.", count=limit, day=last)
        yield Problem(message, rules.source(MAX_DAYS_AHEAD), {"field": "last_day"})


def volume_problems(volumes_lots: Sequence[int], rules: Rules) -> Iterator[Problem]:
    hours, most = calendar.hours_in_day(rules.day), rules[MAX_LOTS]
    if len(volumes_lots) != hours:
        message = msg(
            "{day} has {hours} hours, but {count} volumes are given.",
            day=rules.day,
            hours=hours,
            count=len(volumes_lots),
        )
        yield Problem(message, "DUY 88(2)", {"field": "lots"})
        return
    for hour, lots in enumerate(volumes_lots):
        if not 0 <= lots <= most:
            message = msg(
                "Hour {hour}: the volume that the seller delivers must be from 0 to {most} lots.", hour=hour, most=most
            )
            yield Problem(message, "DUY 88(2)", {"hour": hour, "field": "lots"})
