"""The daily requirement, and what the market operator enters for it (DUY 125(3), 126, 129(7), 130)."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from django.db import transaction

from mms.core import audit, calendar, clock, notices, rulebook
from mms.core.actors import Actor, Role
from mms.core.errors import refusal, refuse_any
from mms.core.parameters import Rules
from mms.core.quantities import FACTOR_ONE, Figure, lira
from mms.core.text import Message, msg
from registration.queries import register
from registration.rules.entries import check_text
from settlement.collateral import queries
from settlement.collateral.models import Calculation, IncreaseRate, RateEntry
from settlement.collateral.operations import _movements, calls
from settlement.collateral.queries import exposure, held
from settlement.collateral.rules import deadlines
from settlement.collateral.rules.assets import Rate
from settlement.collateral.rules.requirements import Requirement
from settlement.collateral.rules.workings import plain

MAX_INCREASE_RATE = 100
MAX_TEXT = 200


@transaction.atomic
def calculate_day(*, actor: Actor, day: date) -> int:
    """Fix what everybody must hold on `day`, and call those who hold less. Returns how many calls are open."""
    actor.require(Role.TIMETABLE)
    _movements.lock()
    rules = rulebook.on(day)
    required = exposure.calculate(rules)
    _store(required)
    subject = msg("The collateral required for {day} is calculated", day=day)
    notices.to_participants(sorted(register.participant_ids(day)), subject, link=_movements.LINK, routine=True)
    notices.to_role(Role.BANK, subject, link=_movements.LINK, routine=True)
    _announce_increases(required, rules)
    audit.record(actor, "collateral.calculate", day, participants=len(required))
    return len(calls.review(actor, queries.covers(), remind=True))


@transaction.atomic
def enter_rate(*, actor: Actor, rate: Rate, value_e8: int, source: Message | str) -> RateEntry:
    """A price or coefficient holds at once. Whom it leaves short is called at the next calculation or check."""
    actor.require(Role.MARKET_OPERATOR)
    rate = Rate(rate)
    if not 0 < value_e8 <= rate.limit * FACTOR_ONE:
        raise refusal(msg("The value must be above zero and at most {limit}.", limit=rate.limit), field="value_e8")
    refuse_any(check_text(str(source), field="source", limit=MAX_TEXT))
    _movements.lock()
    entry = RateEntry.objects.create(rate=rate, value_e8=value_e8, source=str(source), entered_at=clock.now())
    audit.record(actor, "collateral.enter_rate", rate, value_e8=value_e8)
    subject = msg("{rate}: {value}", rate=rate.label, value=Figure(plain(value_e8)))
    notices.to_role(Role.PARTICIPANT, subject, body=source, link=f"{_movements.LINK}rates/", routine=True)
    calls.review(actor, queries.covers(queries.open_calls()))
    return entry


@transaction.atomic
def set_increase_rate(*, actor: Actor, participant: str, rate_e8: int, reason: str) -> IncreaseRate:
    """DUY 130(5). The requirement in force is restated with the new rate at once."""
    actor.require(Role.MARKET_OPERATOR)
    company = register.participant(participant)
    if not FACTOR_ONE <= rate_e8 <= MAX_INCREASE_RATE * FACTOR_ONE:
        raise refusal(msg("The rate must be from 1 to {limit}.", limit=MAX_INCREASE_RATE), "DUY 130", field="rate_e8")
    refuse_any(check_text(reason, field="reason", limit=MAX_TEXT))
    _movements.lock()
    row = IncreaseRate.objects.create(participant=company, rate_e8=rate_e8, reason=reason, entered_at=clock.now())
    if latest := queries.calculations(actor=actor).filter(participant=company).first():
        _store({company.pk: replace(queries.requirement_of(latest), increase_e8=rate_e8)})
    audit.record(actor, "collateral.set_increase_rate", company.code, company.pk, rate_e8=rate_e8, reason=reason)
    subject = msg("Your collateral increase rate is now {rate}", rate=Figure(plain(rate_e8)))
    notices.to_participants([company.pk], subject, body=reason, link=_movements.LINK)
    calls.review(actor, queries.covers([company.pk]), remind=True)
    return row


def _store(required: Mapping[int, Requirement]) -> None:
    now = clock.now()
    Calculation.objects.bulk_create(
        Calculation(
            participant_id=participant_id,
            day=own.day,
            total_kurus=own.total_kurus,
            cash_floor_kurus=own.cash_floor_kurus,
            terms=held.terms_of(own),
            calculated_at=now,
        )
        for participant_id, own in required.items()
    )


def _announce_increases(required: Mapping[int, Requirement], rules: Rules) -> None:
    """DUY 127(5), 129(7): on the day of the invoices, tell those whose collateral will rise, and when."""
    today = rules.day - calendar.DAY
    month = calendar.add_months(today, -1)
    if today != deadlines.invoiced_on(month, rules):
        return
    day = deadlines.counts_from(month, rules)
    for participant_id, coming in exposure.calculate(rules.on(day), required.keys()).items():
        own = required[participant_id]
        if (kurus := coming.imbalance_kurus) > own.imbalance_kurus:
            subject = msg("Your imbalance collateral rises to {amount} on {day}", amount=lira(kurus), day=day)
            notices.to_participants([participant_id], subject, link=_movements.LINK)
        if (kurus := coming.minimum.amount_kurus) > own.minimum.amount_kurus:
            subject = msg("Your minimum collateral rises to {amount} on {day}", amount=lira(kurus), day=day)
            notices.to_participants([participant_id], subject, link=_movements.LINK)
