"""From a result to final prices (DUY 63, 64)."""

from datetime import date, datetime

from django.db import transaction

from markets.dayahead.models import Auction, FinalResult, Publication
from markets.dayahead.operations._notices import CONFIRMATIONS_PAGE, RESULTS_PAGE
from markets.dayahead.queries import progress
from markets.dayahead.rules.kinds import OBJECTION_KIND, Step
from markets.dayahead.rules.parameters import GRACE_MINUTES, LATE_OBJECTION_MINUTES
from mms.core import audit, calendar, clock, notices, objections, rulebook, timetable
from mms.core.actors import Actor, Role
from mms.core.quantities import volume
from mms.core.text import msg
from mms.core.timetable.runs import unfinished


@transaction.atomic
def publish(*, actor: Actor, day: date) -> Publication:
    """Announce the latest run's interim prices, and send its confirmations."""
    actor.require(Role.TIMETABLE)
    auction, earlier, now = Auction.objects.filter(day=day).latest("number"), progress.publication(day), clock.now()
    if earlier and earlier.auction == auction:
        return earlier
    owners = sorted(set(auction.confirmations.values_list("participant_id", flat=True)))
    extended_to = earlier.extended_to if earlier else _extension(day, now) if owners else None
    published = Publication.objects.create(auction=auction, published_at=now, extended_to=extended_to)
    if owners:
        subject = (
            msg("Your day-ahead confirmation for {day} has been revised", day=day)
            if earlier
            else msg("Your day-ahead confirmation for {day} is ready", day=day)
        )
        until = progress.objections_until(published)
        body = msg("You can object until {time}.", time=until) if now < until else ""
        notices.to_participants(owners, subject, body=body, link=CONFIRMATIONS_PAGE.format(day=day), routine=True)
    audit.record(actor, "dayahead.publish", day, number=auction.number)
    return published


def _extension(day: date, now: datetime) -> datetime | None:
    """DUY 63(3): delayed confirmations leave time to object, though not into the delivery day."""
    rules = rulebook.on(day)
    if now <= timetable.due_at(Step.PUBLISH, day, rules=rules) + rules[GRACE_MINUTES] * calendar.MINUTE:
        return None
    return min(now + rules[LATE_OBJECTION_MINUTES] * calendar.MINUTE, calendar.day_start(day))


@transaction.atomic
def close_objections(*, actor: Actor, day: date) -> int:
    """Remind the market operator of the objections that it has yet to decide, and return their number."""
    actor.require(Role.TIMETABLE)
    if count := objections.undecided(kind=OBJECTION_KIND, day=day).count():
        subject = msg(
            "The day-ahead prices for {day} wait for your decision on objections: {count}", day=day, count=count
        )
        notices.to_role(Role.MARKET_OPERATOR, subject, link=f"/day-ahead/console/?day={day}")
    return count


@transaction.atomic
def finalise(*, actor: Actor, day: date) -> FinalResult:
    """Make the published result binding, once nobody can object and every objection has had its effect."""
    actor.require(Role.TIMETABLE)
    if final := FinalResult.objects.filter(day=day).first():
        return final
    # In this order: an upheld objection asks for its rerun as it closes, and the rerun publishes as it ends.
    if objections.undecided(kind=OBJECTION_KIND, day=day).exists():
        raise timetable.NotReady(msg("Waiting for the decision on an objection."))
    if unfinished().filter(event=Step.CLEAR, day=day).exists() or not (published := progress.publication(day)):
        raise timetable.NotReady(msg("Waiting for the auction."))
    if (now := clock.now()) < (until := progress.objections_until(published)):
        raise timetable.NotReady(msg("Objections are taken until {time}.", time=until))
    final = FinalResult.objects.create(day=day, auction=published.auction, finalised_at=now)
    announce_final(published.auction)
    audit.record(actor, "dayahead.finalise", day, number=published.auction.number)
    return final


def announce_final(auction: Auction) -> None:
    """DUY 60(4), 64."""
    day, link = auction.day, RESULTS_PAGE.format(day=auction.day)
    notices.to_everybody(msg("The day-ahead prices (PTF) for {day} are final", day=day), link=link, routine=True)
    series = auction.zone_results.values_list("curtailed_lots", flat=True)
    if cut := sum(lots for curtailed in series for lots in curtailed if lots > 0):
        subject = msg("Day-ahead purchases for {day} were cut by {volume}", day=day, volume=volume(cut))
        notices.to_role(Role.SYSTEM_OPERATOR, subject, link=link)
