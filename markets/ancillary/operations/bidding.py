"""Bidding in a tender, within what a certificate covers."""

from collections.abc import Mapping, Sequence

from django.db import transaction

from markets.ancillary.models.tenders import Bid, Tender
from markets.ancillary.operations.tender_kinds import TenderKind, kind_of, term_problems
from markets.ancillary.operations.tenders import hold_open
from markets.ancillary.queries import qualification
from markets.ancillary.queries import tenders as queries
from markets.ancillary.rules import tenders as rules
from markets.ancillary.rules.qualification import kind_problems
from markets.ancillary.rules.services import MAX_KW
from markets.ancillary.rules.tenders import Status, Step
from mms.core import audit, clock, locks
from mms.core.actors import Actor, Duty
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import msg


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
    tender, now = hold_open(tender_id), clock.now()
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
