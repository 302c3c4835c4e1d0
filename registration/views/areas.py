"""Trade zones and meter readers' regions."""

from functools import partial

from mms.core import web
from mms.core.actors import OPERATORS
from mms.core.text import msg
from mms.core.web import Column, fields
from registration.operations import areas
from registration.queries import directory, register
from registration.views import _parts


class Areas(_parts.RegisterPage):
    roles, title = OPERATORS, msg("Zones and regions")

    def blocks(self) -> web.Blocks:
        zones = msg("Each zone has its own prices. One is enough, unless congestion splits the market (DUY 51).")
        regions = msg(
            "A meter reader sees its own region's meters. Those without a region are the transmission company's."
        )
        columns = [Column("code", msg("Code")), Column("name", msg("Name"))]
        yield web.Row(
            web.Table(msg("Trade zones"), register.zones(), columns, help=zones),
            web.Form(
                msg("New trade zone"),
                {**_parts.code(), "name": fields.Text(msg("Name"))},
                submit=partial(areas.add_zone, actor=self.actor),
                button=msg("Add the zone"),
            ),
        )
        if self.may_edit:
            yield web.Row(
                web.Table(
                    msg("Meter reading regions"),
                    directory.regions(),
                    columns,
                    help=regions,
                    empty=msg("No region yet. Add one for each distribution company."),
                ),
                web.Form(
                    msg("New region"),
                    {**_parts.code(), "name": fields.Text(msg("Name"))},
                    submit=partial(areas.add_region, actor=self.actor),
                    button=msg("Add the region"),
                ),
            )
