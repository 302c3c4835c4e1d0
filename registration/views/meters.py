"""Meters and their configurations."""

from collections.abc import Iterable
from dataclasses import fields as fields_of
from functools import partial
from typing import Any

from mms.core import clock, quantities, web
from mms.core.actors import USER_ROLES
from mms.core.text import Message, msg
from mms.core.web import Column, fields
from registration import imports
from registration.models import Meter, MeterInspection, UnitMeter
from registration.operations import meters
from registration.queries import directory
from registration.queries import meters as finder
from registration.views import _parts

_SIGNS = {1: msg("Added"), -1: msg("Subtracted")}


def page_of(meter: Meter) -> str:
    return web.url("registration:meter", meter.code)


def places(title: Message, rows: Iterable[UnitMeter]) -> web.Table:
    columns = [
        Column("meter.code", msg("Meter"), search=True, link=lambda row: page_of(row.meter)),
        Column("unit.code", msg("Unit"), search=True),
        Column("sign", msg("Sign"), choices=_SIGNS),
        *_parts.LOSSES,
        *_parts.PERIOD,
    ]
    return web.Table(title, rows, columns, empty=msg("No meter stands in a unit here."))


def _details() -> dict[str, Any]:
    return {
        "profile_group": fields.Text(msg("Profile group"), required=False, help=msg("Empty for an hourly meter.")),
        "consumer_name": fields.Text(msg("Eligible consumer"), required=False),
        "consumer_number": fields.Text(msg("Identity or tax number"), required=False),
    }


def _inspection_fields() -> dict[str, Any]:
    return {
        "serial_number": fields.Text(msg("Serial number")),
        "tested_on": fields.Day(msg("Tested on"), initial=clock.today()),
        "expires_on": fields.Day(msg("Next test due")),
        "supply_index_wh": fields.Units(msg("Supply index"), places=3, unit="kWh", initial=0),
        "withdrawal_index_wh": fields.Units(msg("Withdrawal index"), places=3, unit="kWh", initial=0),
        **_parts.losses(),
        "signed_by": fields.Text(msg("Signed for the participant by")),
        "conforms": fields.Flag(msg("The meter conforms")),
        "is_remote": fields.Flag(msg("Read automatically (OSOS)")),
    }


def _take_inspection(values: dict[str, Any]) -> meters.Inspection:
    return meters.Inspection(**{field.name: values.pop(field.name) for field in fields_of(meters.Inspection)})


def _inspections(rows: Iterable[MeterInspection]) -> web.Table:
    columns = [
        Column("tested_on", msg("Tested on")),
        Column("serial_number", msg("Serial number")),
        Column("conforms", msg("Conforms")),
        Column("expires_on", msg("Next test due")),
        Column(lambda row: quantities.to_decimal(row.supply_index_wh, 3), msg("Supply (kWh)"), "number"),
        Column(lambda row: quantities.to_decimal(row.withdrawal_index_wh, 3), msg("Withdrawal (kWh)"), "number"),
        Column("transformer_loss_e8", "TKK", "factor"),
        Column("line_loss_e8", "HKK", "factor"),
        Column("is_remote", "OSOS"),
        Column("signed_by", msg("Signed by")),
    ]
    return web.Table(msg("Tests and indexes"), rows, columns, empty=msg("No test is recorded."))


def _grid_now(meter: Meter) -> dict[str, object]:
    """The terms that hold to the meter's end, so that saving the form unchanged changes nothing."""
    terms = meter.grid_meters.filter(valid_to=meter.valid_to).values("transformer_loss_e8", "line_loss_e8").first()
    return {"in_grid": True, **terms} if terms else {}


class Meters(_parts.RegisterPage):
    roles, title, picker = USER_ROLES, msg("Meters"), "day"

    def blocks(self) -> web.Blocks:
        if self.actor.role in meters.KEEPERS:
            yield web.Buttons(web.Link(msg("Register meters"), web.url("registration:new-meter")))
        columns = [
            Column("code", msg("Meter"), link=page_of),
            Column("consumer_name", msg("Eligible consumer")),
            Column("region.name", msg("Region")),
            Column(lambda row: row.profile_group or msg("Hourly"), msg("Profile group")),
            Column("consumer_number", msg("Identity or tax number")),
            *_parts.PERIOD,
        ]
        rows = finder.find(actor=self.actor, day=self.day, search=self.request.GET.get("meters.q", ""))
        more = msg("Only the first {count} are shown. Search by the start of a code, name or number.", count=len(rows))
        yield web.Table(
            msg("Registered on {day}", day=self.day),
            rows,
            columns,
            empty=msg("No meter is registered on this day. One that starts later shows on a later day."),
            help=more if len(rows) == finder.WINDOW else "",
            name="meters",
        )


class NewMeter(_parts.RegisterPage):
    roles, title = meters.KEEPERS, msg("Register meters")

    def blocks(self) -> web.Blocks:
        code = {**_parts.code(), **_details(), **_parts.from_day()}
        more = {"region": _parts.region_choice(), **_parts.to_day(required=False)}
        form = web.Form(
            msg("One meter"),
            code | (more if self.may_edit else _inspection_fields()),
            submit=self._register,
            button=msg("Register"),
            done=msg("The meter is registered. Now place it in a unit."),
            then=page_of,
        )
        yield web.Row(form, web.Upload(imports.METER_FILE, fields=_parts.from_day() | _parts.reason()))

    def _register(self, **values: Any) -> Meter:
        if self.may_edit:
            return meters.register_meter(actor=self.actor, **values)
        report = _take_inspection(values)
        return meters.register_tested_meter(actor=self.actor, meter=meters.NewMeter(**values), inspection=report)


class MeterFile(_parts.RegisterPage):
    roles, title, picker = USER_ROLES, msg("Meter"), "day"

    def blocks(self) -> web.Blocks:
        meter = directory.meter(actor=self.actor, code=self.kwargs["code"])
        self.title = msg("Meter {code}", code=meter.code)
        in_units = directory.unit_meters(actor=self.actor, day=self.day).filter(meter=meter)
        facts = [
            (msg("Region"), meter.region.name if meter.region else None),
            (msg("Profile group"), meter.profile_group or msg("Hourly")),
            (msg("Eligible consumer"), meter.consumer_name or None),
            (msg("Identity or tax number"), meter.consumer_number or None),
            (msg("Valid from"), meter.valid_from),
            (msg("Ends on"), meter.valid_to),
            (msg("Units on {day}", day=self.day), ", ".join(row.unit.code for row in in_units) or None),
        ]
        grid = web.Table(
            msg("In the transmission configuration"),
            meter.grid_meters.order_by("valid_from"),
            [*_parts.LOSSES, *_parts.PERIOD],
            empty=msg("It does not count towards the loss factor."),
        )
        yield web.Row(web.Facts(msg("Registration"), facts), grid)
        yield places(msg("History in units"), directory.unit_meters(actor=self.actor).filter(meter=meter))
        yield _inspections(finder.inspections(actor=self.actor, code=meter.code, day=self.day))
        if self.actor.role in meters.KEEPERS:
            yield web.Form(msg("New test"), _inspection_fields(), self._inspect, button=msg("Record"), folded=True)
            yield from self._forms(meter)

    def _inspect(self, **values: Any) -> None:
        meters.record_inspection(actor=self.actor, code=self.kwargs["code"], inspection=_take_inspection(values))

    def _forms(self, meter: Meter) -> list[web.Row]:
        place = web.Form(
            msg("Place in a unit"),
            {
                "unit": fields.Text(msg("Unit code")),
                "sign": fields.Choice(msg("Sign"), _SIGNS, initial=1),
                **_parts.losses(),
                **_parts.from_day(),
                **_parts.reason(),
            },
            submit=partial(meters.place_meter, actor=self.actor, code=meter.code),
            button=msg("Place"),
        )
        grid = web.Form(
            msg("Transmission configuration"),
            {
                "in_grid": fields.Flag(msg("Counts towards the loss factor")),
                **_parts.losses(),
                **_parts.from_day(),
                **_parts.reason(),
            },
            initial=_grid_now(meter),
            submit=partial(meters.set_grid, actor=self.actor, code=meter.code),
            button=msg("Save"),
        )
        remove = web.Form(
            msg("Remove from a unit"),
            {"unit": fields.Text(msg("Unit code")), **_parts.to_day(), **_parts.reason()},
            submit=partial(meters.remove_meter, actor=self.actor, code=meter.code),
            button=msg("Remove"),
        )
        end = _parts.ending(partial(meters.end_meter, actor=self.actor, code=meter.code), _parts.reason())
        return [web.Row(place, grid), web.Row(remove, end if self.may_edit else None)]
