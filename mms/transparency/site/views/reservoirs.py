"""Where the system operator enters reservoir levels."""

from functools import partial

from mms.core import web
from mms.core.actors import Role
from mms.core.text import msg
from mms.core.web import fields
from mms.transparency import datasets, operations
from mms.transparency.site import blocks
from registration.views.choosing import choose_zone


class ReservoirLevels(web.Page):
    roles = (Role.SYSTEM_OPERATOR,)
    title = msg("Reservoir levels")
    subtitle = msg("What you enter is public at once. Enter a day and name again to correct it.")
    picker = "day"

    def blocks(self) -> web.Blocks:
        zone = choose_zone(self).code
        yield web.Form(
            msg("Enter a level"),
            {
                "reservoir": fields.Text(msg("Reservoir")),
                "level_cm": fields.Units(msg("Water level (m)"), places=2),
                "fullness_bp": fields.Units(msg("Active fullness (per cent)"), places=2),
            },
            submit=partial(operations.enter_reservoir_level, actor=self.actor, zone=zone, day=self.day),
            button=msg("Publish"),
            done=msg("The level is published."),
        )
        data_set = datasets.find("reservoirs")
        yield blocks.table(data_set, data_set.rows(self.day, self.day, zone))
