"""Settlement units and balancing units (DUY 21, 22, 28, 31, 33)."""

from datetime import date

from django.db import transaction

from mms.core import audit, notices
from mms.core.actors import Actor
from mms.core.errors import refusal, refuse_any
from mms.core.text import msg
from registration.models import Unit, UnitRegistration
from registration.operations import _periods
from registration.queries import register
from registration.rules import entries
from registration.rules.kinds import DEFAULT_ZONE, Connection, Fuel, UnitKind


@transaction.atomic
def register_unit(
    *,
    actor: Actor,
    code: str,
    participant: str,
    kind: UnitKind,
    connection: Connection,
    capacity_kw: int,
    valid_from: date,
    valid_to: date | None = None,
    name: str = "",
    fuel: Fuel | None = None,
    is_balancing: bool = False,
    zone: str = DEFAULT_ZONE,
) -> Unit:
    _periods.open_register(actor)
    refuse_any(
        [
            *entries.check_code(code, field="code"),
            *_periods.check_unused(Unit, code, field="code"),
            *entries.check_text(name, field="name", limit=200, required=False),
            *entries.check_fuel(kind, fuel),
            *entries.check_period(valid_from, valid_to),
        ]
    )
    unit = Unit.objects.create(
        code=code, name=name or code, kind=kind, connection=connection, fuel=fuel or "", zone=register.zone(zone)
    )
    entry = _enter(unit, participant, capacity_kw, is_balancing, valid_from, valid_to)
    audit.record(actor, "registration.register_unit", code, entry.participant_id, valid_from=valid_from)
    return unit


@transaction.atomic
def change_unit(
    *, actor: Actor, code: str, participant: str, capacity_kw: int, is_balancing: bool, valid_from: date
) -> Unit:
    """From this day the unit stands in this account, on these terms. Its earlier history and its end stay."""
    _periods.open_register(actor)
    unit = register.unit(code)
    valid_to = _periods.coming_end(unit, valid_from)
    owner_ids = _cut(unit, valid_from)
    entry = _enter(unit, participant, capacity_kw, is_balancing, valid_from, valid_to)
    terms = {"capacity_kw": capacity_kw, "is_balancing": is_balancing, "valid_from": valid_from}
    audit.record(actor, "registration.change_unit", code, entry.participant_id, **terms)
    subject = msg("The registration of {unit} changes on {day}", unit=code, day=valid_from)
    notices.to_participants({*owner_ids, entry.participant_id}, subject)
    return unit


@transaction.atomic
def end_unit(*, actor: Actor, code: str, valid_to: date) -> Unit:
    """From this day the unit stands in nobody's account, and has no meters."""
    _periods.open_register(actor)
    unit = register.unit(code)
    owner_ids = _cut(unit, valid_to)
    if not owner_ids:
        raise refusal(msg("{code} is not registered on {day}.", code=code, day=valid_to), field="valid_to")
    _periods.cut(unit.unit_meters.all(), valid_to)
    audit.record(actor, "registration.end_unit", code, valid_to=valid_to)
    notices.to_participants(owner_ids, msg("The registration of {unit} ends on {day}", unit=code, day=valid_to))
    return unit


def _cut(unit: Unit, day: date) -> set[int]:
    """End the unit's registrations at this day, and return the participants that lose it."""
    owner_ids = set(UnitRegistration.objects.during(day, None).filter(unit=unit).values_list("participant", flat=True))
    _periods.cut(unit.registrations.all(), day)
    return owner_ids


def _enter(
    unit: Unit, participant: str, capacity_kw: int, is_balancing: bool, valid_from: date, valid_to: date | None
) -> UnitRegistration:
    owner = register.participant(participant)
    refuse_any(
        [
            *_periods.check_registered(owner, valid_from, field="participant"),
            *entries.check_unit_terms(kind=UnitKind(unit.kind), capacity_kw=capacity_kw, is_balancing=is_balancing),
        ]
    )
    return unit.registrations.create(
        participant=owner,
        capacity_kw=capacity_kw,
        is_balancing=is_balancing,
        valid_from=valid_from,
        valid_to=_periods.earliest(valid_to, owner.valid_to),
    )
