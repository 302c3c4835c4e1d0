"""Settlement units."""

from functools import partial
from typing import Any

from django.db.models import QuerySet

from mms.core import quantities, web
from mms.core.actors import OPERATORS, Role
from mms.core.text import Message, msg
from mms.core.web import Column, fields
from registration import imports
from registration.models import Unit, UnitRegistration
from registration.operations import units
from registration.queries import directory, register
from registration.rules.kinds import DEFAULT_ZONE, Connection, Fuel, UnitKind
from registration.views import _parts, meters

READERS = (*OPERATORS, Role.PARTICIPANT)


def page_of(unit: Unit) -> str:
    return web.url("registration:unit", unit.code)


def table(title: Message, rows: QuerySet[UnitRegistration]) -> web.Table:
    columns = [
        Column("unit.code", msg("Unit"), search=True, link=lambda row: page_of(row.unit)),
        Column("participant.code", msg("Participant"), search=True),
        Column("unit.kind", msg("Kind"), choices=UnitKind),
        Column("unit.fuel", msg("Fuel"), choices=Fuel),
        Column("unit.connection", msg("Connection"), choices=Connection),
        Column("unit.zone.code", msg("Zone")),
        Column(lambda row: quantities.to_decimal(row.capacity_kw, 3), msg("Capacity (MW)"), "number"),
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
    }


class Units(_parts.RegisterPage):
    roles, title, picker = READERS, msg("Settlement units (UEVÇB)"), "day"

    def blocks(self) -> web.Blocks:
        if self.may_edit:
            yield web.Buttons(web.Link(msg("Register units"), web.url("registration:new-unit")))
        yield table(
            msg("Registered on {day}", day=self.day), directory.unit_registrations(actor=self.actor, day=self.day)
        )
        later = directory.unit_registrations(actor=self.actor).filter(valid_from__gt=self.day)
        if later.exists():
            yield table(msg("Registered from a later day"), later)


class NewUnit(web.Page):
    roles, title = (Role.MARKET_OPERATOR,), msg("Register units")

    def blocks(self) -> web.Blocks:
        zones = [(zone.code, zone.code) for zone in register.zones()]
        form = web.Form(
            msg("One unit"),
            {
                "code": fields.Text(msg("Code")),
                "name": fields.Text(msg("Name"), required=False),
                "kind": fields.Choice(msg("Kind"), UnitKind),
                "fuel": fields.Choice(msg("Fuel"), Fuel, required=False),
                "connection": fields.Choice(msg("Connection"), Connection),
                "zone": fields.Choice(msg("Zone"), zones, initial=DEFAULT_ZONE),
                **_terms(),
                **_parts.to_day(required=False),
            },
            submit=partial(units.register_unit, actor=self.actor),
            button=msg("Register"),
            done=msg("The unit is registered."),
            then=page_of,
        )
        yield web.Row(form, web.Upload(imports.UNIT_FILE, fields=_parts.from_day()))


class UnitFile(_parts.RegisterPage):
    roles = READERS

    def blocks(self) -> web.Blocks:
        unit = directory.unit(actor=self.actor, code=self.kwargs["code"])
        self.title, self.subtitle = unit.name, unit.code
        history = directory.unit_registrations(actor=self.actor).filter(unit=unit)
        yield table(msg("History"), history)
        yield meters.places(msg("Configuration"), directory.unit_meters(actor=self.actor).filter(unit=unit))
        if not self.may_edit:
            return
        initial = {}
        if last := history.last():
            initial = {
                "participant": last.participant.code,
                "capacity_kw": last.capacity_kw,
                "is_balancing": last.is_balancing,
            }
        change = web.Form(
            msg("New terms"),
            _terms(),
            initial=initial,
            submit=partial(units.change_unit, actor=self.actor, code=unit.code),
            button=msg("Change"),
        )
        end = web.Form(
            msg("End of registration"),
            _parts.to_day(),
            submit=partial(units.end_unit, actor=self.actor, code=unit.code),
            button=msg("End the registration"),
        )
        yield web.Row(change, end)
