"""Settlement units."""

from decimal import Decimal
from functools import partial
from typing import Any

from django.db.models import QuerySet

from mms.core import quantities, web
from mms.core.actors import OPERATORS, Actor, Role
from mms.core.errors import refusal
from mms.core.text import Message, msg
from mms.core.web import Column, fields, notation
from registration import imports
from registration.models import TechnicalFields, Unit, UnitRegistration
from registration.operations import units
from registration.queries import directory, register
from registration.queries import meters as finder
from registration.rules.kinds import DEFAULT_ZONE, Connection, Fuel, UnitKind
from registration.rules.units import Category, obligation
from registration.views import _parts, meters

READERS = (*OPERATORS, Role.PARTICIPANT)
_POWERS = {
    "min_stable_kw": msg("Least stable level (MW)"),
    "ramp_up_kw_per_minute": msg("Ramp up (MW/min)"),
    "ramp_down_kw_per_minute": msg("Ramp down (MW/min)"),
}
_TIMES = {
    "start_minutes": msg("Time to start (min)"),
    "min_up_minutes": msg("Least time on (min)"),
    "min_down_minutes": msg("Least time off (min)"),
}


def megawatts(kw: int) -> Decimal:
    """Without trailing zeros, since 900.000 is nine hundred thousand to a Turkish eye."""
    return Decimal(kw) / 1000


def technical_fields() -> dict[str, Any]:
    powers = {name: fields.Units(label, places=3) for name, label in _POWERS.items()}
    return {**powers, **{name: fields.Whole(label) for name, label in _TIMES.items()}}


def technical_facts(row: TechnicalFields) -> web.Facts:
    powers = [(label, megawatts(getattr(row, name))) for name, label in _POWERS.items()]
    times = [(label, getattr(row, name)) for name, label in _TIMES.items()]
    return web.Facts(msg("Technical parameters"), [*powers, *times])


def page_of(unit: Unit) -> str:
    return web.url("registration:unit", unit.code)


def tabs(actor: Actor) -> web.Tabs:
    applications = web.Link(msg("Applications"), web.url("registration:unit-applications"))
    return web.Tabs(
        web.Link(msg("Units"), web.url("registration:units")),
        None if actor.role is Role.SYSTEM_OPERATOR else applications,
        web.Link(msg("Balancing units"), web.url("registration:balancing-applications")),
    )


def nature_fields() -> dict[str, Any]:
    """What never changes about a unit."""
    return {
        **_parts.code(),
        "name": fields.Text(msg("Name"), required=False),
        "kind": fields.Choice(msg("Kind"), UnitKind),
        "category": fields.Choice(msg("Category"), Category, required=False),
        "fuel": fields.Choice(msg("Fuel"), Fuel, required=False, help=msg("Only for a generation unit.")),
        "connection": fields.Choice(msg("Connection"), Connection),
        "zone": fields.Choice(msg("Zone"), [(zone.code, zone.code) for zone in register.zones()], initial=DEFAULT_ZONE),
    }


def table(title: Message, rows: QuerySet[UnitRegistration]) -> web.Table:
    columns = [
        Column("unit.code", msg("Unit"), search=True, link=lambda row: page_of(row.unit)),
        Column("participant.code", msg("Participant"), search=True),
        Column(lambda row: megawatts(row.capacity_kw), msg("Capacity (MW)"), "number", field="capacity_kw"),
        Column("unit.kind", msg("Kind"), choices=UnitKind),
        Column("unit.fuel", msg("Fuel"), choices=Fuel),
        Column("unit.connection", msg("Connection"), choices=Connection),
        Column("unit.zone.code", msg("Zone")),
        Column("is_balancing", msg("Balancing unit")),
        *_parts.PERIOD,
    ]
    return web.Table(title, rows, columns, empty=msg("No units."))


def _terms() -> dict[str, Any]:
    return {
        "participant": _parts.participant_choice(msg("Participant")),
        "capacity_kw": fields.Units(msg("Capacity"), places=3, unit="MW"),
        "is_balancing": fields.Flag(msg("Balancing unit")),
        **_parts.from_day(),
        **_parts.reason(),
    }


def _read_shares(typed: str) -> dict[str, int]:
    lines = [line.split() for line in typed.splitlines() if line.strip()]
    if any(len(line) != 2 for line in lines) or len({line[0] for line in lines}) != len(lines):
        raise refusal(msg("Give each participant once, with its share, on a line of its own."), field="shares")
    places = quantities.FACTOR_PLACES
    return {code: quantities.to_units(notation.read_number(share, places), places) for code, share in lines}


class Units(_parts.RegisterPage):
    roles, title, picker = READERS, msg("Settlement units (UEVÇB)"), "day"

    def blocks(self) -> web.Blocks:
        yield tabs(self.actor)
        if self.may_edit:
            yield web.Buttons(web.Link(msg("Register units"), web.url("registration:new-unit")))
        yield table(
            msg("Registered on {day}", day=self.day), directory.unit_registrations(actor=self.actor, day=self.day)
        )
        later = directory.unit_registrations(actor=self.actor).filter(valid_from__gt=self.day)
        if later.exists():
            yield table(msg("Registered from a later day"), later)
        if (shares := directory.interconnection_shares(actor=self.actor, day=self.day)).exists():
            columns = [
                Column("unit.code", msg("Unit")),
                Column("participant.code", msg("Participant")),
                Column("share_e8", msg("Share"), "factor"),
                *_parts.PERIOD,
            ]
            yield web.Table(msg("Shared interconnections"), shares, columns)


class NewUnit(web.Page):
    roles, title = (Role.MARKET_OPERATOR,), msg("Register units")

    def blocks(self) -> web.Blocks:
        form = web.Form(
            msg("One unit"),
            nature_fields() | _terms() | _parts.to_day(required=False),
            submit=partial(units.register_unit, actor=self.actor),
            button=msg("Register"),
            done=msg("The unit is registered. Its meters are placed in it on their own pages, or by file."),
            then=page_of,
        )
        yield web.Row(form, web.Upload(imports.UNIT_FILE, fields=_parts.from_day() | _parts.reason()))


class UnitFile(_parts.RegisterPage):
    roles, picker = READERS, "day"

    def blocks(self) -> web.Blocks:
        unit = directory.unit(actor=self.actor, code=self.kwargs["code"])
        self.title, self.subtitle = unit.name, unit.code
        history = directory.unit_registrations(actor=self.actor).filter(unit=unit)
        held = directory.unit_registrations(actor=self.actor, day=self.day).filter(unit=unit).first()
        facts: list[tuple[web.Label, object]] = [
            (msg("Participant"), held.participant.name if held else None),
            ("EIC", unit.eic or None),
            (msg("Category"), Category(unit.category).label if unit.category else UnitKind(unit.kind).label),
            (msg("Balancing unit"), held.is_balancing if held else None),
            (msg("Duty to balance"), obligation(unit.kind, unit.fuel, unit.category).label),
        ]
        approved = directory.technical_parameters(actor=self.actor, code=unit.code, day=self.day).first()
        yield web.Row(
            web.Facts(msg("On {day}", day=self.day), facts),
            technical_facts(approved) if approved else None,
        )
        configuration = finder.configuration(actor=self.actor, unit=unit, day=self.day)
        is_cut = len(configuration) == finder.WINDOW
        title = msg("The first meters on {day}", day=self.day) if is_cut else msg("Meters on {day}", day=self.day)
        yield meters.places(title, configuration)
        yield table(msg("History"), history)
        if not self.may_edit:
            return
        initial = {}
        if last := held or history.last():
            initial = {
                "participant": last.participant.code,
                "capacity_kw": last.capacity_kw,
                "is_balancing": last.is_balancing,
            }
        change = web.Form(
            msg("New terms"),
            _terms() | {"replace_later": fields.Flag(msg("Drop what was entered for later days"))},
            initial=initial,
            submit=partial(units.change_unit, actor=self.actor, code=unit.code),
            button=msg("Change"),
        )
        end = _parts.ending(partial(units.end_unit, actor=self.actor, code=unit.code), _parts.reason())
        yield web.Row(change, end)
        if unit.kind == UnitKind.INTERCONNECTION and unit.category != Category.SYNCHRONOUS:
            shares = fields.Text(msg("Shares"), lines=3, help=msg("A line for each participant, such as: GUNES 0.25"))
            asked = {"shares": shares, **_parts.from_day(), **_parts.reason()}
            yield web.Form(msg("Share the line"), asked, self._share, button=msg("Save the shares"))

    def _share(self, shares: str, **values: Any) -> None:
        units.share_interconnection(actor=self.actor, code=self.kwargs["code"], shares=_read_shares(shares), **values)
