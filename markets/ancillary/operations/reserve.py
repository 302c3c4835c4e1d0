"""Frequency control's tenders become obligations, and their holders name the units (ASR 13, 21)."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date

from django.db import transaction

from markets.ancillary.models.frequency import SpareBid
from markets.ancillary.models.tenders import Award, Tender
from markets.ancillary.operations.bidding import eligible_bids
from markets.ancillary.operations.reserve_book import Book
from markets.ancillary.operations.tender_kinds import TenderKind
from markets.ancillary.queries import qualification
from markets.ancillary.queries.obligations import Lot
from markets.ancillary.queries.reserve import offer_warnings
from markets.ancillary.rules.frequency import Source
from markets.ancillary.rules.parameters.frequency import NOTIFY_AHEAD
from markets.ancillary.rules.services import Service, power
from markets.ancillary.rules.tenders import in_hour
from mms.core import audit, notices
from mms.core.actors import Actor, Duty
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import msg


def link(book: Book, page: str = "") -> str:
    return f"/ancillary/reserve/{page}?day={book.day}&service={book.service}"


def warn_of_offers(book: Book, participant_id: int, unit_ids: Collection[int]) -> None:
    """Reserve can come after the balancing offers that it collides with."""
    if warnings := offer_warnings(book.day, unit_ids):
        subject = msg("Your balancing offers for {day} reach into frequency control reserve.", day=book.day)
        notices.to_participants([participant_id], subject, body=warnings[0].message, link=link(book))


def _oblige(actor: Actor, tender: Tender, awards: list[Award]) -> None:
    book = Book(Service(tender.service), tender.valid_from)
    for won in awards:
        hours = enumerate(zip(won.volumes_kw, won.prices_kurus, strict=True))
        entries = {hour: (Lot(Source.TENDER, won.participant_id, kurus), kw) for hour, (kw, kurus) in hours if kw}
        book.enter(won.participant_id, entries)
        if won.unit_id:
            for hour, (_, kw) in entries.items():
                book.put_on(won.participant_id, won.unit_id, hour, kw)
    book.save()
    taken, spares = {won.bid_id: won.taken_kw for won in awards}, []
    for rank, bid in enumerate(eligible_bids(tender)):
        pairs = zip(bid.steps, taken.get(bid.pk, [0] * len(bid.periods)), strict=True)
        if left := [step._replace(volume_kw=step.volume_kw - kw) for step, kw in pairs if kw < step.volume_kw]:
            whose = {"tender": tender, "participant": bid.participant, "unit": bid.unit}
            spares.append(SpareBid(rank=rank, version=1, submitted_at=book.now, **whose, **SpareBid.columns(left)))
    SpareBid.objects.bulk_create(spares)


TENDER_KINDS = [
    TenderKind(Service.PRIMARY, "ASR 14", hourly=True, by_unit=False, after_award=_oblige),
    TenderKind(Service.SECONDARY, "ASR 22", hourly=True, after_award=_oblige),
]


@transaction.atomic
def notify_units(*, actor: Actor, service: Service, day: date, reserves_kw: Mapping[str, Sequence[int]]) -> None:
    """Say how much of one's obligation each unit holds in each hour. A unit that is left out stays as it is."""
    participant_id = actor.require_participant(Duty.TRADE)
    if not reserves_kw:
        raise refusal(msg("There is nothing to submit."))
    book = Book(service, day)
    article, certified = book.article("13(1)(e)", "21(1)(e)"), book.certified_kw(participant_id)
    problems, changed, unit_ids = [], set(), []
    for code, series in reserves_kw.items():
        unit_id = qualification.own_unit(participant_id, code, day).unit_id
        book.require_series(series)
        unit_ids.append(unit_id)
        for hour, kw in enumerate(series):
            if not (change_kw := kw - book.notified_kw(participant_id, hour).get(unit_id, 0)):
                continue
            if late := book.lateness(hour, NOTIFY_AHEAD, article):
                problems.append(late.at(unit=code))
            elif not 0 <= kw <= (most_kw := certified.get(unit_id, 0)):
                cause = msg("{unit} is qualified for 0 to {most}.", unit=code, most=power(most_kw))
                problems.append(Problem(in_hour(hour, cause), "ASR 8", {"hour": hour, "unit": code}))
            else:
                book.put_on(participant_id, unit_id, hour, change_kw)
                changed.add(hour)
    for hour in sorted(changed):
        total_kw, owed_kw = sum(book.notified_kw(participant_id, hour).values()), book.owed_kw(participant_id, hour)
        if total_kw > owed_kw:
            cause = msg("The units add up to {total}, but you owe {owed}.", total=power(total_kw), owed=power(owed_kw))
            problems.append(Problem(in_hour(hour, cause), article, {"hour": hour}))
    refuse_any(problems)
    book.save()
    audit.record(actor, "ancillary.notify_units", day, service=service, units=list(reserves_kw))
    warn_of_offers(book, participant_id, unit_ids)
