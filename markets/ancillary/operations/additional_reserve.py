"""Additional reserve from the bids that were not selected, paid as bid (ASR 13(1)(ğ), 21(1)(g))."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

from django.db import transaction

from markets.ancillary.models.frequency import SpareBid
from markets.ancillary.operations.reserve import link, warn_of_offers
from markets.ancillary.operations.reserve_book import Book, require_whole_megawatts
from markets.ancillary.queries import tenders
from markets.ancillary.queries.obligations import Lot
from markets.ancillary.queries.reserve import standing_spares
from markets.ancillary.rules import frequency
from markets.ancillary.rules.frequency import Source
from markets.ancillary.rules.parameters.frequency import UPDATE_AHEAD
from markets.ancillary.rules.services import KW_PER_MW, Service, power
from markets.ancillary.rules.tenders import Step, in_hour, totals
from mms.core import audit, calendar, notices
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, not_found, refusal, refuse_any
from mms.core.text import msg


@dataclass(frozen=True)
class Called:
    bought_kw: int
    unavailable_kw: int
    short_kw: int


def bidder(spare: SpareBid) -> str:
    return spare.unit.code if spare.unit else spare.participant.code


def _revised(book: Book, spare: SpareBid, steps: Sequence[Step]) -> SpareBid:
    whose = {"tender_id": spare.tender_id, "participant": spare.participant, "unit": spare.unit, "rank": spare.rank}
    columns = SpareBid.columns(sorted(steps))
    return SpareBid.objects.create(version=spare.version + 1, submitted_at=book.now, **whose, **columns)


@transaction.atomic
def update_bid(*, actor: Actor, tender_id: int, volumes_kw: Sequence[int], unit: str = "") -> SpareBid:
    """Give the capacity that still stands in each hour. Zero cancels an hour; prices never change."""
    participant_id, tender = actor.require_participant(Duty.TRADE), tenders.tender(tender_id)
    book = Book(Service(tender.service), tender.valid_from)
    own = standing_spares(book.service, book.day, participant_id)
    spare = next((row for row in own if (row.tender_id, row.unit.code if row.unit else "") == (tender_id, unit)), None)
    if spare is None:
        raise not_found(msg("You have no such unselected bid in this tender."))
    book.require_series(volumes_kw)
    article, steps, problems = book.article("13(1)(ğ)", "21(1)(g)"), [], []
    for hour, (kw, before_kw) in enumerate(zip(volumes_kw, totals(spare.steps, book.hours), strict=True)):
        levels = [step for step in spare.steps if step.period == hour]
        if kw != before_kw:
            certified = book.certified_kw(participant_id)
            free_kw = min(
                sum(book.free_kw(participant_id, hour, spare.unit_id).values()),
                sum(certified.values()) - book.owed_kw(participant_id, hour),
            )
            most_kw = max(before_kw, free_kw) if levels else 0
            if late := book.lateness(hour, UPDATE_AHEAD, article):
                problems.append(late)
            elif not 0 <= kw <= most_kw or kw % KW_PER_MW:
                cause = msg("Give whole megawatts, from 0 to {most}.", most=power(most_kw))
                cause = cause if levels else msg("No unselected price of yours stands in this hour.")
                problems.append(Problem(in_hour(hour, cause), article, {"hour": hour}))
            else:
                levels = frequency.resized(levels, kw)
        steps += levels
    refuse_any(problems)
    audit.record(actor, "ancillary.update_spare_bid", tender_id, unit=unit, version=spare.version + 1)
    return _revised(book, spare, steps)


def _place(book: Book, spare: SpareBid, hour: int, volume_kw: int) -> dict[int, int]:
    """The bidder's units that can carry the volume, as far as their certificates and KGÜP allow."""
    owner = spare.participant_id
    free = book.free_kw(owner, hour, spare.unit_id)
    left_kw = sum(book.certified_kw(owner).values()) - book.owed_kw(owner, hour)
    rooms = {unit: min(kw, book.operable_kw(unit, hour)) for unit, kw in free.items()}
    return frequency.draw(min(volume_kw, left_kw), rooms)


@transaction.atomic
def call(
    *, actor: Actor, service: Service, day: date, hour: int, volume_kw: int, passed_over: Collection[str] = ()
) -> Called:
    """Buy more for an hour, cheapest first, but not from the bidders `passed_over` for a constraint of the system.

    A bid whose turn comes and whose units cannot deliver counts as not provided, once it can no longer be updated.
    """
    actor.require(Role.SYSTEM_OPERATOR)
    book = Book(service, day)
    book.require_hour(hour)
    require_whole_megawatts(volume_kw)
    article, spares = book.article("13(1)(ğ)", "21(1)(g)"), standing_spares(service, day)
    if book.now > calendar.hour_start(day, hour):
        raise refusal(msg("Hour {hour} has already begun.", hour=hour), article, field="hour")
    if unknown := sorted(set(passed_over) - set(map(bidder, spares))):
        raise refusal(msg("{bidder} has no unselected bid on this day.", bidder=unknown[0]), field="passed_over")
    is_firm = book.lateness(hour, UPDATE_AHEAD, article) is not None
    steps = [spare.steps for spare in spares]
    queue = sorted(
        (step.price_kurus, n, level)
        for n, spare in enumerate(spares)
        for level, step in enumerate(steps[n])
        if step.period == hour and step.volume_kw and bidder(spare) not in passed_over
    )
    wanted_kw = volume_kw
    bought, missed, units = defaultdict[int, int](int), defaultdict[int, int](int), defaultdict[int, set[int]](set)
    for price_kurus, n, level in queue:
        owner, step = spares[n].participant_id, steps[n][level]
        asked_kw = min(wanted_kw, step.volume_kw)
        placed = _place(book, spares[n], hour, asked_kw)
        for unit_id, kw in placed.items():
            book.put_on(owner, unit_id, hour, kw)
            units[owner].add(unit_id)
        got_kw = sum(placed.values())
        lost_kw = asked_kw - got_kw if is_firm else 0
        for source, kw, tally in ((Source.ADDITIONAL, got_kw, bought), (Source.UNAVAILABLE, lost_kw, missed)):
            if kw:
                book.enter(owner, {hour: (Lot(source, owner, price_kurus), kw)})
                tally[owner] += kw
        steps[n][level] = step._replace(volume_kw=step.volume_kw - got_kw - lost_kw)
        wanted_kw -= got_kw
    book.save()
    for spare, left in zip(spares, steps, strict=True):
        if left != spare.steps:
            _revised(book, spare, left)
    about = {"service": service.label, "day": day, "hour": hour}
    for owner, kw in bought.items():
        subject = msg("{service}, {day}, hour {hour}: hold {more} of additional reserve.", more=power(kw), **about)
        notices.to_participants([owner], subject, link=link(book))
        warn_of_offers(book, owner, units[owner])
    for owner, kw in missed.items():
        subject = msg(
            "{service}, {day}, hour {hour}: {more} of your bid was called but unavailable, and counts as not provided.",
            more=power(kw),
            **about,
        )
        notices.to_participants([owner], subject, link=link(book))
    details = {"service": service, "hour": hour, "volume_kw": volume_kw, "passed_over": list(passed_over)}
    audit.record(actor, "ancillary.call_additional_reserve", day, None, **details)
    return Called(volume_kw - wanted_kw, sum(missed.values()), wanted_kw)
