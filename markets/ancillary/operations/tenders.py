"""A tender from its announcement to its award, for every service that has one."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime

from django.db import transaction

from markets.ancillary.models.tenders import Award, Bid, Tender
from markets.ancillary.operations.tender_kinds import TenderKind, kind_of, term_problems
from markets.ancillary.queries import qualification
from markets.ancillary.queries import tenders as queries
from markets.ancillary.rules import tenders as rules
from markets.ancillary.rules.parameters.frequency import AWARD_TIME
from markets.ancillary.rules.qualification import force_problems, kind_problems, period_problems
from markets.ancillary.rules.services import FREQUENCY_CONTROL, MAX_KURUS, MAX_KW, Service
from markets.ancillary.rules.tenders import Status, Step
from mms.core import audit, calendar, clock, locks, notices, rulebook
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import msg


def _link(tender: Tender) -> str:
    return f"/ancillary/tenders/{tender.pk}/"


@transaction.atomic
def announce(
    *,
    actor: Actor,
    service: Service,
    valid_from: date,
    closes_at: datetime,
    need_kw: Sequence[int],
    valid_to: date | None = None,
    least_kw: Sequence[int] | None = None,
    title: str = "",
    region: str = "",
    conditions: str = "",
    ceiling_kurus: int | None = None,
    terms: Mapping[str, int] | None = None,
) -> Tender:
    """Without `valid_to`, the tender is for one day. Several for one day are its sections (ASR 21(1)(b))."""
    actor.require(Role.SYSTEM_OPERATOR)
    kind, now, valid_to = kind_of(service), clock.now(), valid_to or valid_from + calendar.DAY
    least_kw = need_kw if least_kw is None else least_kw
    problems = [
        *force_problems(rulebook.on(valid_from)),
        *period_problems(valid_from, valid_to),
        *rules.need_problems(need_kw, least_kw, periods=calendar.hours_in_day(valid_from) if kind.hourly else 1),
        *term_problems(kind.tender_terms, terms or {}),
        *(kind.check_tender(valid_from, valid_to, terms or {}) if kind.check_tender else ()),
    ]
    if kind.hourly and valid_to != valid_from + calendar.DAY:
        problems.append(Problem(msg("A tender by the hour is for one day."), place={"field": "valid_to"}))
    latest = last_award_time(valid_from) if kind.hourly else calendar.day_start(valid_from)
    if not now < closes_at <= latest:
        message = msg("Bidding must close after now, and no later than {time}.", time=latest)
        problems.append(Problem(message, place={"field": "closes_at"}))
    if not 0 <= (ceiling_kurus or 0) <= MAX_KURUS:
        problems.append(Problem(msg("The highest price is negative or too large."), place={"field": "ceiling_kurus"}))
    refuse_any(problems)
    tender = Tender.objects.create(
        service=service,
        title=title,
        region=region,
        conditions=conditions,
        valid_from=valid_from,
        valid_to=valid_to,
        announced_at=now,
        closes_at=closes_at,
        need_kw=list(need_kw),
        least_kw=list(least_kw),
        ceiling_kurus=ceiling_kurus,
        terms=dict(terms or {}),
    )
    audit.record(actor, "ancillary.announce_tender", tender.pk, service=service, valid_from=str(valid_from))
    subject = msg(
        "{service} from {day}: bids are taken until {time}.", service=service.label, day=valid_from, time=closes_at
    )
    notices.to_role(Role.PARTICIPANT, subject, link=_link(tender), routine=kind.hourly)
    return tender


def last_award_time(day: date) -> datetime:
    """When the timetable awards a day's hourly tenders that the system operator has not."""
    return calendar.at(day - calendar.DAY, rulebook.on(day)[AWARD_TIME])


def _hold_open(tender_id: int) -> Tender:
    locks.hold(f"ancillary:tender:{tender_id}")
    tender = queries.tender(tender_id)
    if tender.status != Status.OPEN:
        raise refusal(msg("This tender is no longer open: {status}.", status=Status(tender.status).label))
    return tender


def _capacities(kind: TenderKind, tender: Tender) -> dict[tuple[int, int | None], int]:
    """The certified capacity of each participant and unit that may bid; for bids by company, under no unit."""
    find = qualification.qualified if kind.hourly else qualification.certified
    capacities: dict[tuple[int, int | None], int] = {}
    for row in find(kind.service, tender.valid_from).values():
        key = (row.participant_id, row.unit_id if kind.by_unit else None)
        capacities[key] = capacities.get(key, 0) + row.capacity_kw
    return capacities


def _committed_kw(tender: Tender, bidder: tuple[int, int | None]) -> list[int]:
    """What the bidder has won, or still bids, in the other sections of an hourly tender's day."""
    volumes_kw = [0] * len(tender.need_kw)
    others = Tender.objects.filter(service=tender.service, valid_from=tender.valid_from).exclude(pk=tender.pk)
    for other in others.exclude(status=Status.CANCELLED):
        rows = [
            rules.totals(bid.steps, len(volumes_kw))
            for bid in queries.standing_bids(other, bidder[0])
            if bid.unit_id == bidder[1]
        ]
        if other.status == Status.AWARDED:
            rows = [won.volumes_kw for won in other.awards.filter(participant_id=bidder[0]) if won.unit_id == bidder[1]]
        volumes_kw = [sum(hour) for hour in zip(volumes_kw, *rows, strict=True)]
    return volumes_kw


@transaction.atomic
def submit_bid(
    *, actor: Actor, tender_id: int, steps: Sequence[Step], unit: str = "", terms: Mapping[str, int] | None = None
) -> Bid:
    """Replace the company's or the unit's bid. One without steps withdraws it."""
    participant_id = actor.require_participant(Duty.TRADE)
    locks.hold(f"ancillary:bidder:{participant_id}")
    tender, now = _hold_open(tender_id), clock.now()
    kind, periods = kind_of(tender.service), len(tender.need_kw)
    if now >= tender.closes_at:
        raise refusal(msg("Bidding closed at {time}.", time=tender.closes_at), kind.article)
    if bool(unit) != kind.by_unit:
        message = msg("Name the unit that bids.") if kind.by_unit else msg("This service is bid for by company.")
        raise refusal(message, kind.article, field="unit")
    row = qualification.own_unit(participant_id, unit, tender.valid_from) if unit else None
    bidder = (participant_id, row.unit_id if row else None)
    if steps:
        refuse_any(kind_problems(kind.service, row.unit.kind) if row else ())
        capacity_kw = _capacities(kind, tender).get(bidder) if kind.needs_certificate or not row else row.capacity_kw
        if capacity_kw is None:
            message = msg("Bidding takes a certificate that holds on {day}.", day=tender.valid_from)
            if kind.hourly:
                message = msg("Bidding takes an agreement and a certificate that hold on {day}.", day=tender.valid_from)
            raise refusal(message, "ASR 8", field="unit")
        limits = {"periods": periods, "capacity_kw": min(capacity_kw, MAX_KW)}
        problems = rules.step_problems(steps, ceiling_kurus=tender.ceiling_kurus, article=kind.article, **limits)
        refuse_any([*problems, *term_problems(kind.bid_terms, terms or {})])
        if kind.hourly:
            pairs = enumerate(zip(rules.totals(steps, periods), _committed_kw(tender, bidder), strict=True))
            cause = msg("With the day's other tenders, this is more than the certified capacity.")
            refuse_any(
                Problem(rules.in_hour(hour, cause), kind.article, {"hour": hour})
                for hour, (kw, elsewhere) in pairs
                if kw and kw + elsewhere > capacity_kw
            )
        refuse_any(kind.check_bid(tender, row, steps, terms or {}) if kind.check_bid and row else ())
    bid = Bid.objects.create(
        tender=tender,
        participant_id=participant_id,
        unit_id=bidder[1],
        version=Bid.objects.filter(tender=tender, participant_id=participant_id).count() + 1,
        submitted_at=now,
        terms=dict(terms or {}) if steps else {},
        **Bid.columns(sorted(steps)),
    )
    audit.record(actor, "ancillary.submit_bid", tender.pk, unit=unit, version=bid.version)
    return bid


def eligible_bids(tender: Tender) -> list[Bid]:
    """The standing bids that a certificate still covers: one may have been suspended since the bid came."""
    kind, bids = kind_of(tender.service), queries.standing_bids(tender)
    if not kind.needs_certificate:
        return bids
    capacities, periods = _capacities(kind, tender), len(tender.need_kw)
    return [
        bid
        for bid in bids
        if max(rules.totals(bid.steps, periods)) <= capacities.get((bid.participant_id, bid.unit_id), 0)
    ]


def _select(kind: TenderKind, tender: Tender, bids: Sequence[Bid], need_kw: Sequence[int]) -> list[Award]:
    ranks = [kind.rank(tender, bid) for bid in bids for _ in bid.periods] if kind.rank else None
    steps = [step for bid in bids for step in bid.steps]
    taken = iter(rules.select(steps, need_kw, pricing=kind.pricing, divisible=kind.divisible, ranks=ranks))
    awards = []
    for bid in bids:
        volumes_kw, prices_kurus, parts = [0] * len(need_kw), [0] * len(need_kw), [next(taken) for _ in bid.periods]
        for period, (kw, kurus) in zip(bid.periods, parts, strict=True):
            volumes_kw[period] += kw
            prices_kurus[period] = max(prices_kurus[period], kurus)
        if any(volumes_kw):
            won = Award(tender=tender, bid=bid, participant=bid.participant, unit=bid.unit)
            won.volumes_kw, won.prices_kurus, won.taken_kw = volumes_kw, prices_kurus, [kw for kw, _ in parts]
            awards.append(won)
    return awards


@transaction.atomic
def award(
    *,
    actor: Actor,
    tender_id: int,
    need_kw: Sequence[int] | None = None,
    excluded: Sequence[int] = (),
    reason: str = "",
) -> list[Award]:
    """Select in order of price and tell every bidder.

    `need_kw` lies in the announced range, by default at its top. The `excluded` bids are passed over for a
    constraint of the system, which `reason` names (ASR 15, 23).
    """
    actor.require(Role.SYSTEM_OPERATOR, Role.TIMETABLE)
    tender, now = _hold_open(tender_id), clock.now()
    kind, need_kw = kind_of(tender.service), tender.need_kw if need_kw is None else need_kw
    if now < tender.closes_at:
        raise refusal(msg("Bids are taken until {time}.", time=tender.closes_at), kind.article)
    refuse_any(rules.need_problems(need_kw, tender.least_kw, periods=len(tender.need_kw)))
    if any(kw > most for kw, most in zip(need_kw, tender.need_kw, strict=True)):
        raise refusal(msg("No more can be bought than was announced."), kind.article, field="need_kw")
    standing = queries.standing_bids(tender)
    if set(excluded) - {bid.pk for bid in standing}:
        raise refusal(msg("Only bids that stand in this tender can be passed over."), field="excluded")
    if excluded and not reason.strip():
        raise refusal(msg("Name the constraint for which bids are passed over."), "ASR 15, 23", field="reason")
    bids = [bid for bid in eligible_bids(tender) if bid.pk not in excluded]
    awards = Award.objects.bulk_create(_select(kind, tender, bids, need_kw))
    periods = range(len(need_kw))
    tender.awarded_kw = [sum(won.volumes_kw[n] for won in awards) for n in periods]
    tender.prices_kurus = [max((won.prices_kurus[n] for won in awards), default=0) for n in periods]
    tender.status, tender.decided_at, tender.reason = Status.AWARDED, now, reason
    tender.save(update_fields=["awarded_kw", "prices_kurus", "status", "decided_at", "reason"])
    if kind.after_award:
        kind.after_award(actor, tender, awards)
    audit.record(actor, "ancillary.award_tender", tender.pk, awards=len(awards), excluded=list(excluded), reason=reason)
    winners, about = {won.participant_id for won in awards}, {"service": kind.service.label, "day": tender.valid_from}
    for who, subject in (
        (winners, msg("{service} from {day}: you have won capacity.", **about)),
        (
            {bid.participant_id for bid in standing} - winners,
            msg("{service} from {day}: you were not selected.", **about),
        ),
    ):
        notices.to_participants(sorted(who), subject, link=_link(tender), routine=kind.hourly)
    if any(kw < least for kw, least in zip(tender.awarded_kw, tender.least_kw, strict=True)):
        subject = msg("{service} from {day}: the bids did not cover the need.", **about)
        notices.to_role(Role.SYSTEM_OPERATOR, subject, link=_link(tender))
    return awards


@transaction.atomic
def award_day(*, actor: Actor, day: date) -> int:
    """Award the day's frequency control tenders that have closed, and count them."""
    actor.require(Role.TIMETABLE)
    waiting = Tender.objects.filter(
        service__in=FREQUENCY_CONTROL, valid_from=day, status=Status.OPEN, closes_at__lte=clock.now()
    )
    tender_ids = list(waiting.order_by("id").values_list("pk", flat=True))
    for tender_id in tender_ids:
        award(actor=actor, tender_id=tender_id)
    return len(tender_ids)


@transaction.atomic
def cancel(*, actor: Actor, tender_id: int, reason: str) -> Tender:
    actor.require(Role.SYSTEM_OPERATOR)
    tender = _hold_open(tender_id)
    tender.status, tender.decided_at, tender.reason = Status.CANCELLED, clock.now(), reason
    tender.save(update_fields=["status", "decided_at", "reason"])
    audit.record(actor, "ancillary.cancel_tender", tender.pk, reason=reason)
    label = Service(tender.service).label
    subject = msg("{service} from {day}: the tender is cancelled.", service=label, day=tender.valid_from)
    notices.to_role(Role.PARTICIPANT, subject, body=reason, link=_link(tender))
    return tender
