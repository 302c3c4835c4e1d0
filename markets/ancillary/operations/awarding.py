"""Awarding a tender that has closed."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction

from markets.ancillary.models.tenders import Award, Bid, Tender
from markets.ancillary.operations.bidding import eligible_bids
from markets.ancillary.operations.tender_kinds import TenderKind, kind_of
from markets.ancillary.operations.tenders import hold_open, link_to
from markets.ancillary.queries import tenders as queries
from markets.ancillary.rules import tenders as rules
from markets.ancillary.rules.services import FREQUENCY_CONTROL
from markets.ancillary.rules.tenders import Status
from mms.core import audit, clock, notices
from mms.core.actors import Actor, Role
from mms.core.errors import refusal, refuse_any
from mms.core.text import msg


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
    tender, now = hold_open(tender_id), clock.now()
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
        notices.to_participants(sorted(who), subject, link=link_to(tender), routine=kind.hourly)
    if any(kw < least for kw, least in zip(tender.awarded_kw, tender.least_kw, strict=True)):
        subject = msg("{service} from {day}: the bids did not cover the need.", **about)
        notices.to_role(Role.SYSTEM_OPERATOR, subject, link=link_to(tender))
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
