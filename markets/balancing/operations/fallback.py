"""When the system fails or the day-ahead prices are late: a later gate, or a similar day's figures (DUY 76(1))."""

from datetime import date, datetime
from functools import cache

from django.db import transaction

from markets.balancing.models.changes import Fallback
from markets.balancing.models.instructions import Instruction
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.operations import versions
from markets.balancing.operations.unit_locks import hold_units
from markets.balancing.queries.fallback import reference_prices
from markets.balancing.queries.gate import Gate, checking_time, gate
from markets.balancing.queries.submissions import consumes, due_units, levels_of, standing
from markets.balancing.rules.changes import fitted, repriced, with_availability
from markets.balancing.rules.kinds import Step
from markets.balancing.rules.wording import checked_wording
from markets.prices import final_prices
from mms.core import audit, calendar, clock, notices, rulebook, timetable
from mms.core.actors import Actor, Role
from mms.core.errors import Refusal, refusal
from mms.core.rules.parameters import PRICE_CAP
from mms.core.text import msg
from registration.queries.standing import require_standing
from registration.rules.kinds import Activity

_RULE = "DUY 76(1)"


@transaction.atomic
def move_gate(*, actor: Actor, day: date, closes_at: datetime, reason: str) -> Gate:
    """Close a day's gate later, or open it again. The confirmation and the first instructions move with it."""
    actor.require(Role.SYSTEM_OPERATOR)
    reason, times, checking = checked_wording(reason, _RULE), gate(day), checking_time(rulebook.on(day))
    earliest, latest = max(times.closes_at, clock.now()), calendar.day_start(day) - checking
    if not earliest < closes_at <= latest:
        message = msg(
            "The new time must be after {earliest}, and {latest} at the latest.", earliest=earliest, latest=latest
        )
        raise refusal(message, _RULE, field="closes_at")
    timetable.move_deadline(actor=actor, event=Step.CLOSE_GATE.value, day=day, to=closes_at)
    timetable.move_deadline(actor=actor, event=Step.CONFIRM_SUBMISSIONS.value, day=day, to=closes_at + checking)
    if Instruction.objects.filter(day=day).exists():
        raise refusal(msg("Instructions have been issued for {day}, so its gate stays closed.", day=day), _RULE)
    audit.record(actor, "balancing.move_gate", day, closes_at=closes_at, reason=reason)
    subject = msg("Schedules and balancing offers for {day} are taken until {time}", day=day, time=closes_at)
    notices.to_everybody(subject, body=reason)
    return gate(day)


@transaction.atomic
def take_similar_day(*, actor: Actor, day: date, similar_day: date, reason: str) -> Fallback:
    """Give each unit that lacks a schedule or offers those of an earlier day. What participants gave stands."""
    actor.require(Role.SYSTEM_OPERATOR)
    reason, now, hours = checked_wording(reason, _RULE), clock.now(), range(calendar.hours_in_day(day))
    if not gate(day).closes_at <= now < calendar.day_start(day + calendar.DAY):
        raise refusal(msg("A similar day can be taken from the gate's closure until {day} ends.", day=day), _RULE)
    if similar_day >= day or calendar.hours_in_day(similar_day) != len(hours):
        raise refusal(msg("Choose an earlier day with as many hours."), _RULE, field="similar_day")
    own = reference_prices(day)
    prices = {
        zone_id: hourly
        for (zone_id, _), hourly in (own or final_prices(first=similar_day, end=similar_day + calendar.DAY)).items()
    }
    if not prices:
        raise refusal(msg("Neither day has final day-ahead prices."), _RULE, field="similar_day")
    rows = list(due_units(day))
    hold_units((row.unit_id, day) for row in rows)
    schedules = {(row.unit_id, row.participant_id, row.day): row for row in standing(Schedule, [day, similar_day])}
    offers = {(row.unit_id, row.participant_id, row.day): row for row in standing(Offer, [day, similar_day])}
    coming, cap = [hour for hour in hours if calendar.hour_start(day, hour) >= now], rulebook.on(day)[PRICE_CAP]
    new_schedules, new_offers, may_offer = [], [], cache(_may_offer)
    for row in rows:
        key, similar = ((row.unit_id, row.participant_id, each) for each in (day, similar_day))
        if (source := schedules.get(key) or schedules.get(similar)) is None:
            continue
        schedule, stamp = source.given(row.unit.code), versions.stamp(actor, row, day, now, 0)
        if key not in schedules:
            too_high = [hour for hour in hours if schedule.available_kw[hour] > row.capacity_kw]
            schedule = with_availability(schedule, too_high, row.capacity_kw)
            new_schedules.append(versions.schedule_row(schedule, stamp))
        lacks_offers = row.is_balancing and key not in offers and similar in offers and row.unit.zone_id in prices
        if lacks_offers and may_offer(row.participant_id, day, now):
            levels = {place: steps for place, steps in levels_of(offers[similar]).items() if place[0] in coming}
            levels = dict(fitted(levels, schedule, coming, consumes=consumes(row.unit)))
            new_offers.append(versions.offer_row(repriced(levels, prices[row.unit.zone_id], cap), day, stamp))
    stored = [*Schedule.objects.bulk_create(new_schedules), *Offer.objects.bulk_create(new_offers)]
    if own and not stored:
        raise refusal(msg("{day} has nothing that is missing here.", day=similar_day), _RULE, field="similar_day")
    units = sorted({row.unit.code for row in (*new_schedules, *new_offers)})
    fallback = Fallback.objects.create(
        day=day, similar_day=similar_day, reason=reason, units=units, declared_at=now, declared_by=actor.name
    )
    audit.record(actor, "balancing.take_similar_day", day, similar_day=similar_day, units=units)
    subject = msg("Missing schedules and balancing offers for {day} are taken from {other}", day=day, other=similar_day)
    notices.to_everybody(subject, body=reason)
    return fallback


def _may_offer(participant_id: int, day: date, now: datetime) -> bool:
    try:
        require_standing(participant_id=participant_id, activity=Activity.BALANCING, day=day, at=now)
    except Refusal:
        return False
    return True


@transaction.atomic
def end_fallback(*, actor: Actor, day: date) -> None:
    """Announce that the malfunction is over. What was taken stands, and is changed like any other submission."""
    actor.require(Role.SYSTEM_OPERATOR)
    if not Fallback.objects.filter(day=day, ended_at=None).update(ended_at=clock.now()):
        raise refusal(msg("No malfunction procedure is in force for {day}.", day=day), _RULE)
    audit.record(actor, "balancing.end_fallback", day)
    notices.to_everybody(msg("The balancing market's malfunction procedure for {day} has ended", day=day))
