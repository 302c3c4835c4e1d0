"""Recording black starts, failures and what a start used (ASR 50, 51)."""

from datetime import date

from django.db import transaction

from markets.ancillary.models.grid import BlackStartFinding, BlackStartUse
from markets.ancillary.operations.unit_entries import MAX_TEXT_LENGTH, check_range, require_begun, stamp
from markets.ancillary.queries.black_start import found
from markets.ancillary.queries.coverage import require_covered
from markets.ancillary.rules.black_start import Finding, is_violation
from markets.ancillary.rules.services import MAX_KURUS, Service
from markets.dayahead.queries import prices_on
from mms.core import audit, calendar, notices
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import msg
from registration.models import UnitRegistration
from registration.rules.entries import check_text
from registration.rules.kinds import UnitKind

MAX_FUEL_E3 = 10**10
MAX_FUEL_PRICE_KURUS = 10**8
MAX_TARIFF_KURUS = MAX_KURUS // 1000


def _covered(actor: Actor, unit: str, day: date) -> UnitRegistration:
    require_begun(day, field="day")
    return require_covered(actor=actor, service=Service.BLACK_START, unit=unit, first=day, end=day + calendar.DAY)


def _link(day: date) -> str:
    return f"/ancillary/black-start/?month={day:%Y-%m}"


@transaction.atomic
def record_finding(
    *,
    actor: Actor,
    unit: str,
    day: date,
    finding: Finding,
    details: str,
    excuse: str = "",
    tariff_kurus: int | None = None,
) -> BlackStartFinding:
    """Say that a unit started, failed or was not ready on a day, in place of an earlier finding for that day."""
    actor.require(Role.SYSTEM_OPERATOR)
    row, excuse = _covered(actor, unit, day), excuse.strip()
    problems = [
        *check_text(details, field="details", limit=MAX_TEXT_LENGTH),
        *check_text(excuse, field="excuse", limit=MAX_TEXT_LENGTH, required=False),
        *check_range(tariff_kurus or 0, 0, MAX_TARIFF_KURUS, places=2, field="tariff_kurus"),
    ]
    if (is_fault := is_violation(finding, is_excused=bool(excuse))) and not tariff_kurus:
        message = msg("Give the highest region's fixed system usage tariff on that day: the fee is worked out from it.")
        problems.append(Problem(message, "ASR 51(1)", {"field": "tariff_kurus"}))
    refuse_any(problems)
    stored = BlackStartFinding.objects.create(
        day=day,
        finding=finding,
        details=details,
        excuse=excuse,
        capacity_kw=row.capacity_kw,
        tariff_kurus=tariff_kurus or 0,
        **stamp(actor, row),
    )
    audit.record(actor, "ancillary.record_black_start", stored.pk, row.participant_id, unit=unit)
    subject = msg("Black start of {unit} on {day}: {finding}", unit=unit, day=day, finding=finding.label)
    body = msg("This is a violation, which is charged and reported to the Authority. {details}", details=details)
    notices.to_participants([row.participant_id], subject, body=body if is_fault else details, link=_link(day))
    return stored


@transaction.atomic
def declare_use(
    *,
    actor: Actor,
    unit: str,
    day: date,
    fuel_e3: int | None = None,
    fuel_price_kurus: int | None = None,
    energy_wh: int | None = None,
) -> BlackStartUse:
    """Say what a start used: a generator its fuel and price, a storage unit its electricity (ASR 60(5))."""
    if actor.role is not Role.SYSTEM_OPERATOR:
        actor.require_participant(Duty.FINANCE)
    row = _covered(actor, unit, day)
    seen = found(calendar.month_of(day), unit_id=row.unit_id, day=day)
    if not seen or seen[0].finding != Finding.RESTORED:
        raise refusal(msg("No start of {unit} is recorded for {day}.", unit=unit, day=day), "ASR 50", field="day")
    if row.unit.kind == UnitKind.STORAGE:
        if energy_wh is None or fuel_e3 or fuel_price_kurus:
            raise refusal(msg("A storage unit gives its electricity, and no fuel."), "ASR 50(3)", field="energy_wh")
        if prices_on(zone_id=row.unit.zone_id, day=day) is None:
            raise refusal(msg("The day-ahead prices for {day} are not final yet.", day=day), "ASR 50(3)", field="day")
    elif fuel_e3 is None or fuel_price_kurus is None or energy_wh:
        raise refusal(
            msg("A generator gives its fuel and its price, and no electricity."), "ASR 50(1)", field="fuel_e3"
        )
    most_wh = row.capacity_kw * 1000 * calendar.hours_in_day(day)
    refuse_any(
        [
            *check_range(fuel_e3 or 0, 0, MAX_FUEL_E3, places=3, field="fuel_e3"),
            *check_range(fuel_price_kurus or 0, 0, MAX_FUEL_PRICE_KURUS, places=2, field="fuel_price_kurus"),
            *check_range(energy_wh or 0, 0, most_wh, places=6, field="energy_wh"),
        ]
    )
    use = BlackStartUse.objects.create(
        day=day,
        fuel_e3=fuel_e3 or 0,
        fuel_price_kurus=fuel_price_kurus or 0,
        energy_wh=energy_wh or 0,
        **stamp(actor, row),
    )
    audit.record(actor, "ancillary.declare_black_start_use", use.pk, row.participant_id, unit=unit)
    subject = msg("What the black start of {unit} on {day} used is declared", unit=unit, day=day)
    notices.to_role(Role.SYSTEM_OPERATOR, subject, link=_link(day))
    return use
