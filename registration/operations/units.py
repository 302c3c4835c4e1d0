"""Settlement units, as the market operator enters them (DUY 21, 22, 28, 33)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from django.db import connection as database
from django.db import transaction

from mms.core import audit, notices
from mms.core.actors import Actor
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import msg
from registration.models import InterconnectionShare, Membership, Participant, Unit, UnitRegistration
from registration.operations import _periods
from registration.queries import register
from registration.rules import eic, entries
from registration.rules import units as rules
from registration.rules.kinds import DEFAULT_ZONE, Connection, Fuel, Licence, UnitKind


@dataclass(frozen=True, kw_only=True)
class NewUnit:
    code: str
    participant: str
    kind: UnitKind
    connection: Connection
    capacity_kw: int
    valid_from: date
    valid_to: date | None = None
    name: str = ""
    fuel: Fuel | None = None
    category: rules.Category | None = None
    is_balancing: bool = False
    zone: str = DEFAULT_ZONE


def check_units(units: Sequence[NewUnit], locate: _periods.Locate = _periods.unlocated) -> None:
    owners = Participant.objects.in_bulk({new.participant for new in units}, field_name="code")
    zones = {zone.code for zone in register.zones()}
    used = set(Unit.objects.filter(code__in=[new.code for new in units]).values_list("code", flat=True))

    def problems(new: NewUnit) -> Iterator[Problem]:
        yield from entries.check_code(new.code, field="code")
        if new.code in used:
            yield Problem(msg("The code {code} is already registered.", code=new.code), place={"field": "code"})
        used.add(new.code)
        yield from entries.check_text(new.name, field="name", limit=200, required=False)
        yield from entries.check_fuel(new.kind, new.fuel)
        yield from rules.check_category(new.kind, new.category)
        yield from entries.check_period(new.valid_from, new.valid_to)
        yield from entries.check_unit_terms(kind=new.kind, capacity_kw=new.capacity_kw, is_balancing=new.is_balancing)
        if new.zone not in zones:
            yield Problem(msg("There is no trade zone {code}.", code=new.zone), "DUY 51", {"field": "zone"})
        if owner := owners.get(new.participant):
            yield from _periods.check_registered(owner, new.valid_from, field="participant")
            yield from rules.check_holder(new.category or "", owner.licence, is_balancing=new.is_balancing)
            yield from rules.check_unlicensed(new.kind, owner.licence, is_balancing=new.is_balancing)
        else:
            message = msg("No participant has the code {code}.", code=new.participant)
            yield Problem(message, place={"field": "participant"})

    _periods.refuse_entries(map(problems, units), locate)


@transaction.atomic
def register_units(
    *, actor: Actor, units: Sequence[NewUnit], reason: str = "", locate: _periods.Locate = _periods.unlocated
) -> list[Unit]:
    """All or none, in the same few queries however many there are. Each gets its EIC (DUY 28(4))."""
    _periods.open_register(actor)
    if not units:
        return []
    check_units(units, locate)
    codes, first_day = [new.code for new in units], min(new.valid_from for new in units)
    _periods.note_backdating(actor, codes, first_day, reason)
    owners = Participant.objects.in_bulk({new.participant for new in units}, field_name="code")
    zones = {zone.code: zone for zone in register.zones()}
    rows = [
        Unit(
            pk=pk,
            eic=eic.assign(eic.Kind.RESOURCE, pk),
            code=new.code,
            name=new.name or new.code,
            kind=new.kind,
            category=new.category or "",
            connection=new.connection,
            fuel=new.fuel or "",
            zone=zones[new.zone],
        )
        for pk, new in zip(_next_keys(len(units)), units, strict=True)
    ]
    Unit.objects.bulk_create(rows, _periods.BATCH)
    registrations = (
        UnitRegistration(
            unit=row,
            participant=owners[new.participant],
            capacity_kw=new.capacity_kw,
            is_balancing=new.is_balancing,
            valid_from=new.valid_from,
            valid_to=_periods.earliest(new.valid_to, owners[new.participant].valid_to),
        )
        for row, new in zip(rows, units, strict=True)
    )
    UnitRegistration.objects.bulk_create(registrations, _periods.BATCH)
    owner_id = owners[units[0].participant].pk if len(owners) == 1 else None
    audit.record(actor, "registration.register_unit", ", ".join(codes), owner_id, units=codes, valid_from=first_day)
    return rows


def _next_keys(count: int) -> list[int]:
    with database.cursor() as cursor:
        query = "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)"
        cursor.execute(query, [Unit._meta.db_table, count])
        return [key for (key,) in cursor.fetchall()]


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
    category: rules.Category | None = None,
    is_balancing: bool = False,
    zone: str = DEFAULT_ZONE,
    reason: str = "",
) -> Unit:
    new = NewUnit(
        code=code, participant=participant, kind=kind, connection=connection, capacity_kw=capacity_kw, name=name,
        valid_from=valid_from, valid_to=valid_to, fuel=fuel, category=category, is_balancing=is_balancing, zone=zone,
    )  # fmt: skip
    return register_units(actor=actor, units=[new], reason=reason)[0]


@transaction.atomic
def change_unit(
    *,
    actor: Actor,
    code: str,
    participant: str,
    capacity_kw: int,
    is_balancing: bool,
    valid_from: date,
    reason: str = "",
    replace_later: bool = False,
) -> Unit:
    """New terms from this day until the next entry, such as a coming transfer. Only `replace_later` drops those."""
    _periods.open_register(actor)
    unit, owner = register.unit(code), register.participant(participant)
    refuse_any(
        [
            *_periods.check_registered(owner, valid_from, field="participant"),
            *entries.check_unit_terms(kind=UnitKind(unit.kind), capacity_kw=capacity_kw, is_balancing=is_balancing),
            *rules.check_holder(unit.category, owner.licence, is_balancing=is_balancing),
            *rules.check_unlicensed(unit.kind, owner.licence, is_balancing=is_balancing),
        ]
    )
    _periods.note_backdating(actor, [code], valid_from, reason)
    valid_to = _periods.earliest(_periods.coming_end(unit, valid_from), owner.valid_to)
    replaced = UnitRegistration.objects.during(valid_from, None).filter(unit=unit)
    later = replaced.filter(valid_from__gt=valid_from).order_by("valid_from").first()
    if later and not replace_later:
        replaced = replaced.filter(valid_from__lte=valid_from)
        valid_to = _periods.earliest(valid_to, later.valid_from)
        if later.participant_id != owner.pk and replaced.filter(participant_id=later.participant_id).exists():
            message = msg("The entry from {day} would hand the unit back to its present owner.", day=later.valid_from)
            raise refusal(message, field="replace_later")
    owner_ids = set(replaced.values_list("participant", flat=True))
    _periods.cut(replaced, valid_from)
    terms = {"capacity_kw": capacity_kw, "is_balancing": is_balancing, "valid_from": valid_from}
    unit.registrations.create(participant=owner, valid_to=valid_to, **terms)
    if owner.licence != Licence.TRANSMISSION:
        _periods.cut(InterconnectionShare.objects.during(valid_from, valid_to).filter(unit=unit), valid_from)
    audit.record(actor, "registration.change_unit", code, owner.pk, replace_later=replace_later, **terms)
    subject = msg("The registration of {unit} changes on {day}", unit=code, day=valid_from)
    notices.to_participants({*owner_ids, owner.pk}, subject)
    return unit


@transaction.atomic
def end_unit(*, actor: Actor, code: str, valid_to: date, reason: str = "") -> Unit:
    """From this day the unit stands in nobody's account, and has no meters. Leaders hear of it too (DUY 33(2))."""
    _periods.open_register(actor)
    unit = register.unit(code)
    owner_ids = set(
        UnitRegistration.objects.during(valid_to, None).filter(unit=unit).values_list("participant", flat=True)
    )
    if not owner_ids:
        raise refusal(msg("{code} is not registered on {day}.", code=code, day=valid_to), field="valid_to")
    _periods.note_backdating(actor, [code], valid_to, reason)
    _periods.cut(unit.registrations.all(), valid_to)
    _periods.cut(unit.unit_meters.all(), valid_to)
    _periods.cut(unit.technical_parameters.all(), valid_to)
    _periods.cut(unit.shares.all(), valid_to)
    audit.record(actor, "registration.end_unit", code, valid_to=valid_to)
    owner_ids.update(Membership.objects.on(valid_to).filter(member__in=owner_ids).values_list("leader", flat=True))
    notices.to_participants(owner_ids, msg("The registration of {unit} ends on {day}", unit=code, day=valid_to))
    return unit


@transaction.atomic
def share_interconnection(
    *, actor: Actor, code: str, shares: Mapping[str, int], valid_from: date, reason: str = ""
) -> None:
    """These participants trade over the line, in these shares of 10⁻⁸, until shares that were entered for later."""
    _periods.open_register(actor)
    unit = register.unit(code)
    held = register.unit_registrations(valid_from).filter(unit=unit, participant__licence=Licence.TRANSMISSION)
    if unit.kind != UnitKind.INTERCONNECTION or unit.category == rules.Category.SYNCHRONOUS or not held.exists():
        message = msg(
            "Only a line that is not synchronous, and stands in the transmission company's account, is shared."
        )
        raise refusal(message, "DUY 21(4)")
    refuse_any(rules.check_shares(shares))
    traders = [register.participant(trader, field="shares") for trader in shares]
    refuse_any(p for trader in traders for p in _periods.check_registered(trader, valid_from, field="shares"))
    _periods.note_backdating(actor, [code], valid_from, reason)
    later = unit.shares.filter(valid_from__gt=valid_from).values_list("valid_from", flat=True)
    valid_to = _periods.earliest(_periods.coming_end(unit, valid_from), *later, *(row.valid_to for row in traders))
    _periods.cut(InterconnectionShare.objects.on(valid_from).filter(unit=unit), valid_from)
    InterconnectionShare.objects.bulk_create(
        InterconnectionShare(
            unit=unit, participant=row, share_e8=shares[row.code], valid_from=valid_from, valid_to=valid_to
        )
        for row in traders
    )
    audit.record(actor, "registration.share_interconnection", code, shares=dict(shares), valid_from=valid_from)
    subject = msg("The registration of {unit} changes on {day}", unit=code, day=valid_from)
    notices.to_participants([row.pk for row in traders], subject)
