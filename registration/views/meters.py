"""Meters and their configurations."""

from functools import partial

from django.db.models import QuerySet

from mms.core import web
from mms.core.actors import USER_ROLES, Role
from mms.core.text import Message, msg
from mms.core.web import Column, fields
from registration import imports
from registration.models import Meter, UnitMeter
from registration.operations import meters
from registration.queries import directory
from registration.views import _parts

SIGNS = {1: msg("Added"), -1: msg("Subtracted")}


def page_of(meter: Meter) -> str:
    return web.url("registration:meter", meter.code)


def places(title: Message, rows: QuerySet[UnitMeter]) -> web.Table:
    columns = [
        Column("meter.code", msg("Meter"), search=True, link=lambda row: page_of(row.meter)),
        Column("unit.code", msg("Unit"), search=True),
        Column("sign", msg("Sign"), choices=SIGNS),
        *_parts.LOSSES,
        *_parts.PERIOD,
    ]
    return web.Table(title, rows, columns, empty=msg("No meter stands in a unit here."))


class Meters(_parts.RegisterPage):
    roles, title, picker = USER_ROLES, msg("Meters"), "day"

    def blocks(self) -> web.Blocks:
        if self.may_edit:
            yield web.Buttons(web.Link(msg("Register meters"), web.url("registration:new-meter")))
        columns = [
            Column("code", msg("Meter"), search=True, link=page_of),
            Column("region.name", msg("Region")),
            *_parts.PERIOD,
        ]
        rows = directory.meters(actor=self.actor).exclude(valid_to__lte=self.day)
        yield web.Table(msg("Registered on {day} or later", day=self.day), rows, columns, empty=msg("No meters."))


class NewMeter(web.Page):
    roles, title = (Role.MARKET_OPERATOR,), msg("Register meters")

    def blocks(self) -> web.Blocks:
        form = web.Form(
            msg("One meter"),
            {
                "code": fields.Text(msg("Code")),
                "region": _parts.region_choice(),
                **_parts.from_day(),
                **_parts.to_day(required=False),
            },
            submit=partial(meters.register_meter, actor=self.actor),
            button=msg("Register"),
            done=msg("The meter is registered. Now place it in a unit."),
            then=page_of,
        )
        yield web.Row(form, web.Upload(imports.METER_FILE, fields=_parts.from_day()))


class MeterFile(_parts.RegisterPage):
    roles, title = USER_ROLES, msg("Meter")

    def blocks(self) -> web.Blocks:
        meter = directory.meter(actor=self.actor, code=self.kwargs["code"])
        self.title = msg("Meter {code}", code=meter.code)
        facts = [
            (msg("Region"), meter.region.name if meter.region else None),
            (msg("Valid from"), meter.valid_from),
            (msg("Ends on"), meter.valid_to),
        ]
        grid = web.Table(
            msg("In the transmission configuration"),
            meter.grid_meters.order_by("valid_from"),
            [*_parts.LOSSES, *_parts.PERIOD],
            empty=msg("It does not count towards the loss factor."),
        )
        yield web.Row(web.Facts(msg("Registration"), facts), grid)
        yield places(msg("In units"), directory.unit_meters(actor=self.actor).filter(meter=meter))
        if self.may_edit:
            yield from self._forms(meter)

    def _forms(self, meter: Meter) -> list[web.Row]:
        place = web.Form(
            msg("Place in a unit"),
            {
                "unit": fields.Text(msg("Unit code")),
                "sign": fields.Choice(msg("Sign"), SIGNS, initial=1),
                **_parts.losses(),
                **_parts.from_day(),
            },
            submit=partial(meters.place_meter, actor=self.actor, code=meter.code),
            button=msg("Place"),
        )
        grid = web.Form(
            msg("Transmission configuration"),
            {"in_grid": fields.Flag(msg("Counts towards the loss factor")), **_parts.losses(), **_parts.from_day()},
            submit=partial(meters.set_grid, actor=self.actor, code=meter.code),
            button=msg("Save"),
        )
        remove = web.Form(
            msg("Remove from a unit"),
            {"unit": fields.Text(msg("Unit code")), **_parts.to_day()},
            submit=partial(meters.remove_meter, actor=self.actor, code=meter.code),
            button=msg("Remove"),
        )
        end = web.Form(
            msg("End of registration"),
            _parts.to_day(),
            submit=partial(meters.end_meter, actor=self.actor, code=meter.code),
            button=msg("End the registration"),
        )
        return [web.Row(place, grid), web.Row(remove, end)]
