"""Meters and the configurations that they stand in (DUY 23, 30, 85, 86)."""

from datetime import date

from django.db import transaction

from mms.core import audit
from mms.core.actors import Actor
from mms.core.errors import refusal, refuse_any
from mms.core.text import msg
from registration.models import Meter, UnitMeter, UnitRegistration
from registration.operations import _periods
from registration.queries import register
from registration.rules import entries


@transaction.atomic
def register_meter(
    *, actor: Actor, code: str, valid_from: date, valid_to: date | None = None, region: str = ""
) -> Meter:
    _periods.open_register(actor)
    refuse_any(
        [
            *entries.check_code(code, field="code"),
            *_periods.check_unused(Meter, code, field="code"),
            *entries.check_period(valid_from, valid_to),
        ]
    )
    reader = register.region(region) if region else None
    meter = Meter.objects.create(code=code, region=reader, valid_from=valid_from, valid_to=valid_to)
    audit.record(actor, "registration.register_meter", code, valid_from=valid_from, valid_to=valid_to)
    return meter


@transaction.atomic
def place_meter(
    *,
    actor: Actor,
    code: str,
    unit: str,
    valid_from: date,
    sign: int = 1,
    transformer_loss_e8: int = 0,
    line_loss_e8: int = 0,
) -> UnitMeter:
    """From this day the meter stands in this unit's configuration, with this sign and these losses."""
    _periods.open_register(actor)
    meter, its_unit = register.meter(code), register.unit(unit)
    losses = {"transformer_loss_e8": transformer_loss_e8, "line_loss_e8": line_loss_e8}
    refuse_any(
        [
            *_periods.check_registered(meter, valid_from, field="valid_from"),
            *entries.check_sign(sign),
            *entries.check_losses(**losses),
        ]
    )
    if not UnitRegistration.objects.on(valid_from).filter(unit=its_unit).exists():
        raise refusal(msg("{code} is not registered on {day}.", code=unit, day=valid_from), "DUY 30(1)", field="unit")
    _periods.cut(meter.unit_meters.filter(unit=its_unit), valid_from)
    valid_to = _periods.earliest(meter.valid_to, _periods.coming_end(its_unit, valid_from))
    placement = meter.unit_meters.create(unit=its_unit, sign=sign, valid_from=valid_from, valid_to=valid_to, **losses)
    details = {"unit": unit, "sign": sign, "valid_from": valid_from, **losses}
    audit.record(actor, "registration.place_meter", code, None, **details)
    return placement


@transaction.atomic
def remove_meter(*, actor: Actor, code: str, unit: str, valid_to: date) -> None:
    """From this day the meter no longer stands in this unit's configuration."""
    _periods.open_register(actor)
    placements = UnitMeter.objects.during(valid_to, None).filter(meter=register.meter(code), unit=register.unit(unit))
    if not placements.exists():
        message = msg("{meter} does not stand in {unit} from {day}.", meter=code, unit=unit, day=valid_to)
        raise refusal(message, field="unit")
    _periods.cut(placements, valid_to)
    audit.record(actor, "registration.remove_meter", code, unit=unit, valid_to=valid_to)


@transaction.atomic
def set_grid(
    *, actor: Actor, code: str, in_grid: bool, valid_from: date, transformer_loss_e8: int = 0, line_loss_e8: int = 0
) -> None:
    """From this day the meter is in the transmission configuration, with these losses, or is not."""
    _periods.open_register(actor)
    meter = register.meter(code)
    losses = {"transformer_loss_e8": transformer_loss_e8, "line_loss_e8": line_loss_e8}
    refuse_any([*_periods.check_registered(meter, valid_from, field="valid_from"), *entries.check_losses(**losses)])
    _periods.cut(meter.grid_meters.all(), valid_from)
    if in_grid:
        meter.grid_meters.create(valid_from=valid_from, valid_to=meter.valid_to, **losses)
    audit.record(actor, "registration.set_grid", code, None, in_grid=in_grid, valid_from=valid_from, **losses)


@transaction.atomic
def end_meter(*, actor: Actor, code: str, valid_to: date) -> Meter:
    _periods.open_register(actor)
    meter = register.meter(code)
    _periods.end(meter, valid_to)
    _periods.cut(meter.unit_meters.all(), valid_to)
    _periods.cut(meter.grid_meters.all(), valid_to)
    audit.record(actor, "registration.end_meter", code, valid_to=valid_to)
    return meter
