"""The obligation transfer platform (ASR 13(3), 17, 21(3), 25)."""

from datetime import date

from django.db import transaction

from markets.ancillary.models.frequency import Transfer, TransferOffer
from markets.ancillary.operations.reserve import link, warn_of_offers
from markets.ancillary.operations.reserve_book import Book, require_whole_megawatts
from markets.ancillary.queries import qualification, reserve
from markets.ancillary.queries.obligations import Lot
from markets.ancillary.rules import frequency
from markets.ancillary.rules.frequency import Source
from markets.ancillary.rules.parameters.frequency import PLATFORM_AHEAD, TRANSFER_AHEAD
from markets.ancillary.rules.qualification import force_problems
from markets.ancillary.rules.services import MAX_KURUS, Service, power
from markets.ancillary.rules.tenders import in_hour
from mms.core import audit, calendar, notices
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, not_found, refusal, refuse_any
from mms.core.text import msg
from registration.queries import register

_PAGE = "transfers/"


def _require_terms(volume_kw: int, price_kurus: int) -> None:
    require_whole_megawatts(volume_kw)
    if not 0 <= price_kurus <= MAX_KURUS:
        raise refusal(msg("The price is negative or too large."), field="price_kurus")


def _transferable(book: Book, participant_id: int, hour: int) -> dict[Lot, int]:
    """Additional reserve cannot be transferred (ASR 17(4), 25(3)); what was taken over can (ASR 17(6), 25(5))."""
    return {lot: kw for lot, kw in book.lots(participant_id, hour).items() if lot.source is Source.TENDER}


@transaction.atomic
def offer(
    *,
    actor: Actor,
    service: Service,
    day: date,
    first_hour: int,
    last_hour: int,
    volume_kw: int,
    price_kurus: int = 0,
    recipient: str = "",
) -> list[TransferOffer]:
    """Offer one's obligation, hour by hour: to everybody, or privately to a `recipient`."""
    giver_id = actor.require_participant(Duty.TRADE)
    book = Book(service, day)
    book.require_hour(first_hour, "first_hour")
    book.require_hour(last_hour, "last_hour")
    if last_hour < first_hour:
        raise refusal(msg("The last hour cannot come before the first."), field="last_hour")
    _require_terms(volume_kw, price_kurus)
    to = register.participant(recipient, field="recipient") if recipient else None
    if to and to.pk == giver_id:
        raise refusal(msg("To move reserve between your own units, notify them anew."), field="recipient")
    whose = {"service": service, "day": day, "giver_id": giver_id}
    listed, hours = TransferOffer.objects.filter(is_withdrawn=False, **whose), range(first_hour, last_hour + 1)
    problems = []
    for hour in hours:
        left_kw = sum(_transferable(book, giver_id, hour).values()) - sum(o.left_kw for o in listed if o.hour == hour)
        if late := book.lateness(hour, TRANSFER_AHEAD, book.article("17(5)", "25(4)")):
            problems.append(late)
        elif volume_kw > left_kw:
            cause = msg("You have {left} left to offer. Additional reserve cannot be transferred.", left=power(left_kw))
            problems.append(Problem(in_hour(hour, cause), book.article("17", "25"), {"hour": hour}))
    refuse_any(problems)
    offers = TransferOffer.objects.bulk_create(
        TransferOffer(
            hour=hour,
            recipient=to,
            volume_kw=volume_kw,
            left_kw=volume_kw,
            price_kurus=price_kurus,
            closes_at=frequency.last_moment(day, hour, book.rules[TRANSFER_AHEAD]),
            **whose,
        )
        for hour in hours
    )
    audit.record(actor, "ancillary.offer_transfer", day, offers=[each.pk for each in offers])
    if to:
        subject = msg("{service}, {day}: an obligation is offered to you.", service=service.label, day=day)
        notices.to_participants([to.pk], subject, link=link(book, _PAGE))
    return offers


@transaction.atomic
def seek(
    *, actor: Actor, service: Service, day: date, hour: int, volume_kw: int, price_kurus: int, reason: str = ""
) -> TransferOffer:
    """The system operator asks for what the unselected bids could not give. While any stands, it says why."""
    actor.require(Role.SYSTEM_OPERATOR)
    book = Book(service, day)
    refuse_any(force_problems(book.rules, "day"))
    book.require_hour(hour)
    _require_terms(volume_kw, price_kurus)
    article, starts = book.article("13(3)", "21(3)"), calendar.hour_start(day, hour)
    opens = frequency.last_moment(day, hour, book.rules[PLATFORM_AHEAD])
    if not opens <= book.now < starts:
        message = msg("Reserve for this hour is bought here from {opens} until {starts}.", opens=opens, starts=starts)
        raise refusal(message, article, field="hour")
    steps = (step for spare in reserve.standing_spares(service, day) for step in spare.steps)
    if not reason.strip() and any(step.period == hour and step.volume_kw for step in steps):
        message = msg("Unselected bids still stand for this hour. Call them first, or say why they cannot serve.")
        raise refusal(message, article, field="reason")
    sought = TransferOffer.objects.create(
        service=service,
        day=day,
        hour=hour,
        volume_kw=volume_kw,
        left_kw=volume_kw,
        price_kurus=price_kurus,
        closes_at=starts,
    )
    audit.record(actor, "ancillary.seek_reserve", sought.pk, reason=reason)
    subject = msg(
        "{service}, {day}, hour {hour}: the system operator seeks {more}.",
        service=service.label,
        day=day,
        hour=hour,
        more=power(volume_kw),
    )
    providers = sorted({row.participant_id for row in book.certificates.values()})
    notices.to_participants(providers, subject, link=link(book, _PAGE))
    return sought


def _hold(actor: Actor, offer_id: int) -> tuple[Book, TransferOffer]:
    if (found := reserve.open_to(actor).filter(pk=offer_id).first()) is None:
        raise not_found(msg("There is no such offer."))
    book = Book(Service(found.service), found.day)
    found.refresh_from_db()
    if found.is_withdrawn or not found.left_kw:
        raise refusal(msg("This offer has been taken or withdrawn."))
    return book, found


def _hand_over(book: Book, giver_id: int, taker_id: int, hour: int, volume_kw: int) -> None:
    for lot, kw in frequency.draw(volume_kw, _transferable(book, giver_id, hour)).items():
        book.enter(giver_id, {hour: (lot, -kw)})
        book.enter(taker_id, {hour: (lot, kw)})
    notified = book.notified_kw(giver_id, hour)
    excess_kw = sum(notified.values()) - book.owed_kw(giver_id, hour)
    for unit_id, kw in frequency.draw(excess_kw, dict(reversed(notified.items()))).items():
        book.put_on(giver_id, unit_id, hour, -kw)


@transaction.atomic
def take(*, actor: Actor, offer_id: int, unit: str, volume_kw: int | None = None) -> Transfer:
    """Take over all or part of an offer, on a qualified unit."""
    taker_id = actor.require_participant(Duty.TRADE)
    book, offered = _hold(actor, offer_id)
    hour, volume_kw = offered.hour, offered.left_kw if volume_kw is None else volume_kw
    if offered.giver_id == taker_id:
        raise refusal(msg("This is your own offer. Withdraw it instead."))
    if book.now > offered.closes_at:
        article = book.article("17(5)", "25(4)") if offered.giver_id else book.article("13(3)", "21(3)")
        raise refusal(msg("This offer closed at {time}.", time=offered.closes_at), article)
    require_whole_megawatts(volume_kw)
    if volume_kw > offered.left_kw:
        raise refusal(msg("Only {left} of this offer is left.", left=power(offered.left_kw)), field="volume_kw")
    plant = qualification.own_unit(taker_id, unit, book.day).unit
    if volume_kw > (free_kw := max(0, book.free_kw(taker_id, hour, plant.pk).get(plant.pk, 0))):
        message = msg("{unit} has {free} of qualified capacity free in this hour.", unit=unit, free=power(free_kw))
        raise refusal(message, book.article("17(1)", "25(1)"), field="unit")
    subject = msg(
        "{service}, {day}, hour {hour}: {volume} of your offer is taken.",
        service=book.service.label,
        day=book.day,
        hour=hour,
        volume=power(volume_kw),
    )
    if offered.giver_id:
        _hand_over(book, offered.giver_id, taker_id, hour, volume_kw)
        notices.to_participants([offered.giver_id], subject, link=link(book, _PAGE))
    else:
        book.enter(taker_id, {hour: (Lot(Source.PLATFORM, taker_id, offered.price_kurus), volume_kw)})
        notices.to_role(Role.SYSTEM_OPERATOR, subject, link=link(book, _PAGE))
    book.put_on(taker_id, plant.pk, hour, volume_kw)
    book.save()
    offered.left_kw -= volume_kw
    offered.save(update_fields=["left_kw"])
    audit.record(actor, "ancillary.take_transfer", offer_id, unit=unit, volume_kw=volume_kw)
    warn_of_offers(book, taker_id, [plant.pk])
    return Transfer.objects.create(offer=offered, taker_id=taker_id, unit=plant, volume_kw=volume_kw, at=book.now)


@transaction.atomic
def withdraw(*, actor: Actor, offer_id: int) -> None:
    """Take what is left of one's own offer off the platform."""
    giver_id = None if actor.role is Role.SYSTEM_OPERATOR else actor.require_participant(Duty.TRADE)
    _, offered = _hold(actor, offer_id)
    if offered.giver_id != giver_id:
        raise not_found(msg("You have no such offer."))
    offered.is_withdrawn = True
    offered.save(update_fields=["is_withdrawn"])
    audit.record(actor, "ancillary.withdraw_transfer", offer_id)
