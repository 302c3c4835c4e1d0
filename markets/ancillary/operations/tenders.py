"""Announcing and cancelling a tender, for every service that has one."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime

from django.db import transaction

from markets.ancillary.models.tenders import Tender
from markets.ancillary.operations.tender_kinds import kind_of, term_problems
from markets.ancillary.queries import tenders as queries
from markets.ancillary.rules import tenders as rules
from markets.ancillary.rules.parameters.frequency import AWARD_TIME
from markets.ancillary.rules.qualification import force_problems, period_problems
from markets.ancillary.rules.services import MAX_KURUS, Service
from markets.ancillary.rules.tenders import Status
from mms.core import audit, calendar, clock, locks, notices, rulebook
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import msg


def link_to(tender: Tender) -> str:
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
    notices.to_role(Role.PARTICIPANT, subject, link=link_to(tender), routine=kind.hourly)
    return tender


def last_award_time(day: date) -> datetime:
    """When the timetable awards a day's hourly tenders that the system operator has not."""
    return calendar.at(day - calendar.DAY, rulebook.on(day)[AWARD_TIME])


def hold_open(tender_id: int) -> Tender:
    locks.hold(f"ancillary:tender:{tender_id}")
    tender = queries.tender(tender_id)
    if tender.status != Status.OPEN:
        raise refusal(msg("This tender is no longer open: {status}.", status=Status(tender.status).label))
    return tender


@transaction.atomic
def cancel(*, actor: Actor, tender_id: int, reason: str) -> Tender:
    actor.require(Role.SYSTEM_OPERATOR)
    tender = hold_open(tender_id)
    tender.status, tender.decided_at, tender.reason = Status.CANCELLED, clock.now(), reason
    tender.save(update_fields=["status", "decided_at", "reason"])
    audit.record(actor, "ancillary.cancel_tender", tender.pk, reason=reason)
    label = Service(tender.service).label
    subject = msg("{service} from {day}: the tender is cancelled.", service=label, day=tender.valid_from)
    notices.to_role(Role.PARTICIPANT, subject, body=reason, link=link_to(tender))
    return tender
