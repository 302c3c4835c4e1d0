"""Regional capacity leasing: what it adds to a tender, and a leased plant's month (ASR 52-58)."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from django.db import transaction

from markets.ancillary.models.grid import CapacityNeed, Lease, LeaseMonth, MinimumHours, Prequalification
from markets.ancillary.models.tenders import Award, Tender
from markets.ancillary.operations import agreements
from markets.ancillary.operations.tender_kinds import TenderKind, Term
from markets.ancillary.operations.unit_entries import MAX_TEXT_LENGTH, check_range, require_begun, stamp
from markets.ancillary.queries import leasing as queries
from markets.ancillary.queries.coverage import require_covered
from markets.ancillary.queries.qualification import agreements_during, own_unit
from markets.ancillary.rules import leasing
from markets.ancillary.rules.leasing import Plant
from markets.ancillary.rules.services import KW_PER_MW, Service, power
from markets.ancillary.rules.tenders import Pricing, Status, Step
from mms.core import audit, calendar, clock, locks, notices, rulebook
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, not_found, refusal, refuse_any
from mms.core.quantities import FACTOR_ONE
from mms.core.text import msg
from registration.models import UnitRegistration
from registration.rules.entries import check_text
from registration.rules.kinds import Fuel

_LEAP_YEAR = 2024


def _link(tender: Tender) -> str:
    return f"/ancillary/leasing/tenders/{tender.pk}/"


def _hold_open(actor: Actor, tender_id: int) -> Tender:
    locks.hold(f"ancillary:tender:{tender_id}")
    tender = queries.tender(actor=actor, tender_id=tender_id)
    if tender.status != Status.OPEN or clock.now() >= tender.closes_at:
        raise refusal(msg("This tender is closed."), "ASR 54")
    return tender


@transaction.atomic
def state_need(*, actor: Actor, tender_id: int, probability_e8: int, target_e8: int, study: str) -> CapacityNeed:
    """Give the study's result, which opens pre-qualification (ASR 53)."""
    actor.require(Role.SYSTEM_OPERATOR)
    tender = _hold_open(actor, tender_id)
    problems = [
        *check_range(probability_e8, 0, FACTOR_ONE, places=6, field="probability_e8"),
        *check_range(target_e8, 0, FACTOR_ONE, places=6, field="target_e8"),
        *check_text(study, field="study", limit=MAX_TEXT_LENGTH),
    ]
    if not leasing.has_need(probability_e8=probability_e8, target_e8=target_e8):
        message = msg("There is a need only where the probability is above its target.")
        problems.append(Problem(message, "ASR 53(1)(c)", {"field": "probability_e8"}))
    if CapacityNeed.objects.filter(tender=tender).exists():
        problems.append(Problem(msg("This tender's need is already stated.")))
    refuse_any(problems)
    audit.record(actor, "ancillary.state_capacity_need", tender.pk)
    return CapacityNeed.objects.create(tender=tender, study=study, probability_e8=probability_e8, target_e8=target_e8)


@transaction.atomic
def admit_technology(*, actor: Actor, tender_id: int, fuel: Fuel, hours: Sequence[int]) -> MinimumHours:
    """Announce a technology's minimum hours, January to December (ASR 54(2))."""
    actor.require(Role.SYSTEM_OPERATOR)
    tender = _hold_open(actor, tender_id)
    longest = [calendar.hours_in_month(date(_LEAP_YEAR, number, 1)) for number in range(1, 13)]
    if (
        len(hours) != len(longest)
        or not any(hours)
        or any(not 0 <= a <= b for a, b in zip(hours, longest, strict=True))
    ):
        message = msg("Give twelve months' hours: none negative or longer than its month, and not all zero.")
        raise refusal(message, "ASR 54(2)", field="hours")
    if MinimumHours.objects.filter(tender=tender, fuel=fuel).exists():
        raise refusal(msg("This technology's hours are already announced."), field="fuel")
    audit.record(actor, "ancillary.admit_technology", tender.pk, fuel=fuel)
    return MinimumHours.objects.create(tender=tender, fuel=fuel, hours=list(hours))


@transaction.atomic
def apply(
    *, actor: Actor, tender_id: int, unit: str, plant: Plant, capacity_kw: int, features: str
) -> Prequalification:
    """Ask for a plant's pre-qualification (ASR 54(3)). One that was turned down may apply again."""
    participant_id = actor.require_participant(Duty.TRADE)
    tender = _hold_open(actor, tender_id)
    if not CapacityNeed.objects.filter(tender=tender).exists():
        raise refusal(msg("The need is not stated yet."), "ASR 53")
    row = own_unit(participant_id, unit, tender.valid_from)
    if (minimum := MinimumHours.objects.filter(tender=tender, fuel=row.unit.fuel).first()) is None:
        raise refusal(msg("The tender does not admit the technology of {unit}.", unit=unit), "ASR 54(2)", field="unit")
    problems = [
        *check_range(capacity_kw, KW_PER_MW, row.capacity_kw, places=3, field="capacity_kw"),
        *check_text(features, field="features", limit=MAX_TEXT_LENGTH),
    ]
    if tender.valid_to > (
        end := leasing.latest_end(plant, first_day=tender.valid_from, rules=rulebook.on(tender.valid_from))
    ):
        message = msg("Such a plant can be leased only until {day}, and the tender runs longer.", day=end)
        problems.append(Problem(message, "ASR 56(2)(a)", {"field": "plant"}))
    if Prequalification.objects.filter(tender=tender, unit=row.unit).exclude(is_qualified=False).exists():
        problems.append(Problem(msg("Unit {unit} has already applied.", unit=unit), place={"field": "unit"}))
    refuse_any(problems)
    application = Prequalification.objects.create(
        tender=tender, minimum=minimum, plant=plant, capacity_kw=capacity_kw, features=features, **stamp(actor, row)
    )
    audit.record(actor, "ancillary.apply_for_lease", application.pk, unit=unit)
    notices.to_role(Role.SYSTEM_OPERATOR, msg("{unit} applies for pre-qualification", unit=unit), link=_link(tender))
    return application


@transaction.atomic
def decide(*, actor: Actor, application_id: int, is_qualified: bool, reason: str = "") -> Prequalification:
    """Invite an applicant to bid, or say why not (ASR 54(4))."""
    actor.require(Role.SYSTEM_OPERATOR)
    if (row := Prequalification.objects.select_for_update().filter(pk=application_id).first()) is None:
        raise not_found(msg("There is no application {number}.", number=application_id))
    tender = _hold_open(actor, row.tender_id)
    refuse_any(check_text(reason, field="reason", limit=MAX_TEXT_LENGTH, required=not is_qualified))
    if row.is_qualified is not None:
        raise refusal(msg("This application is already decided."))
    row.is_qualified, row.reason = is_qualified, reason
    row.save(update_fields=["is_qualified", "reason"])
    audit.record(actor, "ancillary.decide_prequalification", row.pk, row.participant_id, is_qualified=is_qualified)
    subject = msg("{unit} is not pre-qualified", unit=row.unit.code)
    if is_qualified:
        subject = msg("{unit} is invited to bid until {time}", unit=row.unit.code, time=tender.closes_at)
    notices.to_participants([row.participant_id], subject, body=reason, link=_link(tender))
    return row


def _check_bid(tender: Tender, row: UnitRegistration, steps: Sequence[Step], _: Mapping[str, int]) -> Iterator[Problem]:
    if (application := queries.qualified(tender.pk, row.unit_id)) is None:
        yield Problem(msg("Only a pre-qualified plant may bid."), "ASR 54(4)", {"field": "unit"})
    elif steps[0].volume_kw > application.capacity_kw:
        message = msg("This is more than the qualified {most}.", most=power(application.capacity_kw))
        yield Problem(message, "ASR 54(4)", {"field": "volume_kw"})
    if queries.leases_during(tender.valid_from, tender.valid_to, unit=row.unit).exists():
        yield Problem(msg("The plant is already leased for some of this period."), "ASR 56(1)", {"field": "unit"})


def _sign(actor: Actor, tender: Tender, awards: list[Award]) -> None:
    """An agreement for each plant that won (ASR 56(1))."""
    for won in awards:
        application = queries.application_behind(won.bid)
        agreement = agreements.sign(
            actor=actor,
            participant=won.participant.code,
            service=Service.LEASING,
            valid_from=tender.valid_from,
            valid_to=tender.valid_to,
            unit=application.unit.code,
            reserve_kw=won.volumes_kw[0],
            price_kurus=won.prices_kurus[0],
            award=won,
        )
        Lease.objects.create(
            agreement=agreement,
            unit=application.unit,
            minimum=application.minimum,
            energy_price_kurus=won.prices_kurus[0],
            annual_price_kurus=won.bid.terms["annual_price"],
        )


@transaction.atomic
def record_month(
    *, actor: Actor, unit: str, month: date, worked_hours: int, excused_days: Sequence[date] = ()
) -> LeaseMonth:
    """Enter the hours that a leased plant generated, and its days of maintenance or breakdown (ASR 57, 58)."""
    actor.require(Role.SYSTEM_OPERATOR)
    require_begun(month, field="month")
    end = calendar.add_months(month, 1)
    row = require_covered(actor=actor, service=Service.LEASING, unit=unit, first=month, end=end)
    signed, now = list(agreements_during(Service.LEASING, month, end).filter(unit=row.unit)), clock.now()
    passed = sum(
        max(0, min(calendar.hours_in_day(day), (now - calendar.day_start(day)) // calendar.HOUR))
        for day in calendar.days(month, end)
        if any(each.holds_on(day) for each in signed)
    )
    problems = list(check_range(worked_hours, 0, passed, places=0, field="worked_hours"))
    if any(not month <= day < end for day in excused_days):
        problems.append(Problem(msg("Give only days of this month."), place={"field": "excused_days"}))
    refuse_any(problems)
    stored = LeaseMonth.objects.create(
        month=month, worked_hours=worked_hours, excused_days=sorted(set(excused_days)), **stamp(actor, row)
    )
    audit.record(actor, "ancillary.record_lease_month", stored.pk, row.participant_id, unit=unit)
    subject = msg("Leased plant {unit}: hours worked are entered as {hours}", unit=unit, hours=worked_hours)
    notices.to_participants([row.participant_id], subject, link=f"/ancillary/leasing/?month={month:%Y-%m}")
    return stored


TENDER_KINDS = [
    TenderKind(
        Service.LEASING,
        "ASR 55",
        pricing=Pricing.AS_BID,
        price_unit="TL/MWh",
        divisible=False,
        needs_certificate=False,
        tender_terms=(Term("energy_weight", msg("Weight of the energy price (k)"), 4),),
        bid_terms=(Term("annual_price", msg("Annual capacity price (YKTF)"), 2, "TL"),),
        check_bid=_check_bid,
        rank=queries.unit_price,
        after_award=_sign,
    )
]
