"""Meters and the configurations that they stand in (DUY 23, 30, 85, 86). A meter reader keeps its own region's."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from datetime import date

from django.db import transaction

from mms.core import audit, clock, notices
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import msg
from registration.models import GridMeter, Meter, MeterInspection, Region, UnitMeter, UnitRegistration
from registration.operations import _periods
from registration.queries import directory, register
from registration.rules import entries

KEEPERS = (Role.MARKET_OPERATOR, Role.METER_READER)
_MAX_INDEX_WH = 10**17


@dataclass(frozen=True)
class NewMeter:
    code: str
    valid_from: date
    valid_to: date | None = None
    region: str = ""
    profile_group: str = ""
    consumer_name: str = ""
    consumer_number: str = ""


@dataclass(frozen=True, kw_only=True)
class Place:
    code: str
    unit: str
    valid_from: date
    sign: int = 1
    transformer_loss_e8: int = 0
    line_loss_e8: int = 0
    in_grid: bool = False

    @property
    def losses(self) -> dict[str, int]:
        return {"transformer_loss_e8": self.transformer_loss_e8, "line_loss_e8": self.line_loss_e8}


@dataclass(frozen=True, kw_only=True)
class Inspection:
    serial_number: str
    tested_on: date
    expires_on: date
    conforms: bool
    supply_index_wh: int
    withdrawal_index_wh: int
    signed_by: str
    is_remote: bool = False
    transformer_loss_e8: int = 0
    line_loss_e8: int = 0


def _kept(actor: Actor, code: str) -> Meter:
    _periods.open_register(actor, KEEPERS)
    return directory.meter(actor=actor, code=code) if actor.role is Role.METER_READER else register.meter(code)


@transaction.atomic
def register_meters(
    *, actor: Actor, meters: Sequence[NewMeter], locate: _periods.Locate = _periods.unlocated
) -> list[Meter]:
    """The market operator's direct entry, such as of meters that were tested before the market opened."""
    _periods.open_register(actor, KEEPERS)
    if meters and actor.role is Role.METER_READER:
        message = msg("{code} is not among your meters. Register it with its test first.", code=meters[0].code)
        refuse_any([locate(0, Problem(message, "DUY 30(6)", {"field": "code"}))])
    return _create(actor, meters, locate) if meters else []


def _create(actor: Actor, meters: Sequence[NewMeter], locate: _periods.Locate) -> list[Meter]:
    codes, regions = [new.code for new in meters], Region.objects.in_bulk(field_name="code")
    used = set(Meter.objects.filter(code__in=codes).values_list("code", flat=True))

    def problems(new: NewMeter) -> Iterator[Problem]:
        yield from entries.check_code(new.code, field="code")
        if new.code in used:
            yield Problem(msg("The code {code} is already registered.", code=new.code), "DUY 30(12)", {"field": "code"})
        used.add(new.code)
        yield from entries.check_period(new.valid_from, new.valid_to)
        yield from entries.check_consumer(new.consumer_name, new.consumer_number)
        if new.profile_group:
            yield from entries.check_code(new.profile_group, field="profile_group")
        if new.region and new.region not in regions:
            yield Problem(msg("No region has the code {code}.", code=new.region), place={"field": "region"})

    _periods.refuse_entries(map(problems, meters), locate)
    first_day = min(new.valid_from for new in meters)
    audit.record(actor, "registration.register_meter", ", ".join(codes), meters=codes, valid_from=first_day)
    rows = (Meter(**{**vars(new), "region": regions.get(new.region)}) for new in meters)
    return Meter.objects.bulk_create(rows, _periods.BATCH)


def register_meter(
    *,
    actor: Actor,
    code: str,
    valid_from: date,
    valid_to: date | None = None,
    region: str | None = "",
    profile_group: str = "",
    consumer_name: str = "",
    consumer_number: str = "",
) -> Meter:
    actor.require(Role.MARKET_OPERATOR)
    new = NewMeter(code, valid_from, valid_to, region or "", profile_group, consumer_name, consumer_number)
    return register_meters(actor=actor, meters=[new])[0]


@transaction.atomic
def register_tested_meter(*, actor: Actor, meter: NewMeter, inspection: Inspection) -> Meter:
    """A reader registers a meter in its own region, on a signed test report and first index (DUY 30(6))."""
    _periods.open_register(actor, (Role.METER_READER,))
    if not inspection.conforms:
        raise refusal(msg("A meter that does not conform is not registered."), "DUY 30(3)", field="conforms")
    if not inspection.tested_on <= meter.valid_from < inspection.expires_on:
        message = msg("A meter is registered from the day of its test at the earliest, and before the test expires.")
        raise refusal(message, "DUY 30(6)", field="valid_from")
    region = Region.objects.get(pk=actor.region_id).code if actor.region_id else ""
    created = _create(actor, [NewMeter(**{**vars(meter), "region": region})], _periods.unlocated)[0]
    record_inspection(actor=actor, code=meter.code, inspection=inspection)
    return created


@transaction.atomic
def record_inspection(*, actor: Actor, code: str, inspection: Inspection) -> MeterInspection:
    meter = _kept(actor, code)
    refuse_any(_inspection_problems(inspection))
    audit.record(actor, "registration.record_inspection", code, **asdict(inspection))
    if not inspection.conforms:
        subject = msg("Meter {code} failed its test on {day}", code=code, day=inspection.tested_on)
        notices.to_role(Role.MARKET_OPERATOR, subject, link=f"/register/meters/{code}/")
    return meter.inspections.create(**asdict(inspection))


def _inspection_problems(report: Inspection) -> Iterator[Problem]:
    yield from entries.check_text(report.serial_number, field="serial_number", limit=50)
    yield from entries.check_text(report.signed_by, field="signed_by", limit=200)
    yield from entries.check_losses(transformer_loss_e8=report.transformer_loss_e8, line_loss_e8=report.line_loss_e8)
    if report.tested_on > clock.today():
        yield Problem(msg("A test cannot lie in the future."), "DUY 30(5)", {"field": "tested_on"})
    if report.expires_on <= report.tested_on:
        yield Problem(msg("The next test is due after this one."), "DUY 30(5)", {"field": "expires_on"})
    for field in ("supply_index_wh", "withdrawal_index_wh"):
        if not 0 <= getattr(report, field) < _MAX_INDEX_WH:
            yield Problem(msg("An index is 0 or more, with at most 14 digits of kWh."), "DUY 30(5)", {"field": field})


@transaction.atomic
def place_meters(
    *, actor: Actor, places: Sequence[Place], reason: str = "", locate: _periods.Locate = _periods.unlocated
) -> list[UnitMeter]:
    """Each place holds from its day until the next entry of that meter in that unit. All or none, in a few queries."""
    _periods.open_register(actor, KEEPERS)
    if not places:
        return []
    codes = list(dict.fromkeys(place.code for place in places))
    meters = {meter.code: meter for meter in directory.meters(actor=actor).filter(code__in=codes)}
    held: dict[str, list[UnitRegistration]] = defaultdict(list)
    registrations = UnitRegistration.objects.filter(unit__code__in={place.unit for place in places})
    for row in registrations.select_related("unit", "participant"):
        held[row.unit.code].append(row)
    grid_losses: dict[tuple[str, date], dict[str, int]] = {}

    def problems(place: Place) -> Iterator[Problem]:
        day = place.valid_from
        if place.code in meters:
            yield from _periods.check_registered(meters[place.code], day, field="valid_from")
        else:
            yield Problem(msg("No meter has the code {code}.", code=place.code), place={"field": "meter"})
        yield from entries.check_sign(place.sign)
        yield from entries.check_losses(**place.losses)
        if place.unit not in held:
            yield Problem(msg("No unit has the code {code}.", code=place.unit), place={"field": "unit"})
        elif not any(row.holds_on(day) for row in held[place.unit]):
            message = msg("{code} is not registered on {day}.", code=place.unit, day=day)
            yield Problem(message, "DUY 30(1)", {"field": "unit"})
        if place.in_grid and grid_losses.setdefault((place.code, day), place.losses) != place.losses:
            message = msg("{meter} counts once in the transmission configuration, so with one loss.", meter=place.code)
            yield Problem(message, "DUY 86", {"field": "transformer_loss_e8"})

    _periods.refuse_entries(map(problems, places), locate)
    first_day, ids = min(place.valid_from for place in places), [meter.pk for meter in meters.values()]
    _periods.note_backdating(actor, codes, first_day, reason)
    in_units = _periods.Timelines(UnitMeter.objects.filter(meter__in=ids), lambda row: (row.meter_id, row.unit_id))
    in_grid = _periods.Timelines(GridMeter.objects.filter(meter__in=ids), lambda row: row.meter_id)
    placed = []
    for place in places:
        meter, day = meters[place.code], place.valid_from
        end = _periods.earliest(meter.valid_to, _periods.end_after(held[place.unit], day))
        new = UnitMeter(
            meter=meter, unit=held[place.unit][0].unit, sign=place.sign, valid_from=day, valid_to=end, **place.losses
        )
        placed.append(in_units.fit(new))
        if place.in_grid:
            in_grid.fit(GridMeter(meter=meter, valid_from=day, valid_to=meter.valid_to, **place.losses))
    in_units.save()
    in_grid.save()
    audit.record(actor, "registration.place_meter", ", ".join(codes), places=[vars(place) for place in places])
    if actor.role is Role.METER_READER:
        _tell_owners({row.participant_id for p in places for row in held[p.unit] if row.holds_on(p.valid_from)})
    return placed


def _tell_owners(owner_ids: set[int]) -> None:
    subject = msg("A meter reader has changed the configuration of a unit of yours")
    notices.to_participants(owner_ids, subject, link="/register/meters/")


def place_meter(
    *,
    actor: Actor,
    code: str,
    unit: str,
    valid_from: date,
    sign: int = 1,
    transformer_loss_e8: int = 0,
    line_loss_e8: int = 0,
    reason: str = "",
) -> UnitMeter:
    """From this day the meter stands in this unit's configuration, with this sign and these losses."""
    losses = {"transformer_loss_e8": transformer_loss_e8, "line_loss_e8": line_loss_e8}
    place = Place(code=code, unit=unit, valid_from=valid_from, sign=sign, in_grid=False, **losses)
    return place_meters(actor=actor, places=[place], reason=reason)[0]


@transaction.atomic
def remove_meter(*, actor: Actor, code: str, unit: str, valid_to: date, reason: str = "") -> None:
    """From this day the meter no longer stands in this unit's configuration."""
    meter, its_unit = _kept(actor, code), register.unit(unit)
    placements = UnitMeter.objects.during(valid_to, None).filter(meter=meter, unit=its_unit)
    if not placements.exists():
        message = msg("{meter} does not stand in {unit} from {day}.", meter=code, unit=unit, day=valid_to)
        raise refusal(message, field="unit")
    _periods.note_backdating(actor, [code], valid_to, reason)
    _periods.cut(placements, valid_to)
    audit.record(actor, "registration.remove_meter", code, unit=unit, valid_to=valid_to)
    if actor.role is Role.METER_READER:
        _tell_owners({row.participant_id for row in register.unit_registrations(valid_to).filter(unit=its_unit)})


@transaction.atomic
def set_grid(
    *,
    actor: Actor,
    code: str,
    in_grid: bool,
    valid_from: date,
    transformer_loss_e8: int = 0,
    line_loss_e8: int = 0,
    reason: str = "",
) -> None:
    """From this day until its next entry, the meter is in the transmission configuration with these losses, or not."""
    meter = _kept(actor, code)
    losses = {"transformer_loss_e8": transformer_loss_e8, "line_loss_e8": line_loss_e8}
    refuse_any([*_periods.check_registered(meter, valid_from, field="valid_from"), *entries.check_losses(**losses)])
    _periods.note_backdating(actor, [code], valid_from, reason)
    if in_grid:
        line = _periods.Timelines(meter.grid_meters.all(), lambda row: row.meter_id)
        line.fit(GridMeter(meter=meter, valid_from=valid_from, valid_to=meter.valid_to, **losses))
        line.save()
    else:
        _periods.cut(GridMeter.objects.on(valid_from).filter(meter=meter), valid_from)
    audit.record(actor, "registration.set_grid", code, None, in_grid=in_grid, valid_from=valid_from, **losses)


@transaction.atomic
def end_meter(*, actor: Actor, code: str, valid_to: date, reason: str = "") -> Meter:
    _periods.open_register(actor)
    meter = register.meter(code)
    _periods.end(meter, valid_to)
    _periods.note_backdating(actor, [code], valid_to, reason)
    _periods.cut(meter.unit_meters.all(), valid_to)
    _periods.cut(meter.grid_meters.all(), valid_to)
    audit.record(actor, "registration.end_meter", code, valid_to=valid_to)
    return meter
