"""Who has given what for a day, what is missing or doubtful, and the uploads."""

from functools import partial

from markets.balancing import imports
from markets.balancing.operations.checks import request_correction
from markets.balancing.queries import submissions as reads
from markets.balancing.queries.doubts import Doubt, doubts
from markets.balancing.queries.gate import gate
from markets.balancing.views.gate_page import GatePage, gate_tile
from markets.balancing.views.tabs import desk_tabs
from mms.core import clock, web
from mms.core.actors import Role
from mms.core.text import msg
from mms.core.web import fields


class Submissions(GatePage):
    title = msg("Schedules and offers by unit")

    def blocks(self) -> web.Blocks:
        statuses = reads.unit_statuses(actor=self.actor, day=self.day)
        if not statuses and self.actor.role is Role.PARTICIPANT:
            yield web.Note(msg("There is no generation or balancing unit to schedule on this day."))
            return
        missing = sum(not status.is_complete for status in statuses)
        if self.actor.role is not Role.PARTICIPANT:
            yield desk_tabs(self.actor, self.day)
        yield web.Tiles(
            gate_tile(self.day),
            web.Tile(msg("Units complete"), len(statuses) - missing),
            web.Tile(msg("Units with something missing"), missing, tone="warn" if missing else "good"),
        )
        yield self._doubts()
        if self.actor.role is Role.SYSTEM_OPERATOR:
            yield self._correction_form()
        yield self._units(statuses)
        if reads.is_trader(self.actor):
            yield web.Row(web.Upload(imports.SCHEDULES), web.Upload(imports.OFFERS))

    def _owner(self, source: str) -> web.Column | None:
        return None if self.actor.role is Role.PARTICIPANT else web.Column(source, msg("Participant"), search=True)

    def _doubts(self) -> web.Block:
        def link(doubt: Doubt) -> str:
            page = "balancing:offers" if doubt.is_about_offers else "balancing:schedules"
            return web.url(page, day=self.day, unit=doubt.unit)

        return web.Table(
            msg("Missing or doubtful"),
            doubts(actor=self.actor, day=self.day),
            [
                web.Column("unit", msg("Unit"), search=True, link=link),
                self._owner("participant"),
                web.Column("why", msg("Why")),
                web.Column("rule", msg("Rule")),
            ],
            empty=msg("Nothing is missing or doubtful."),
            page_size=10,
        )

    def _correction_form(self) -> web.Block | None:
        times = gate(self.day)
        if not times.opens_at <= clock.now() < times.instructions_from:
            return None
        return web.Form(
            msg("Ask for a correction"),
            {
                "unit": fields.Choice(msg("Unit"), reads.unit_choices(actor=self.actor, day=self.day)),
                "reason": fields.Text(msg("What is wrong"), lines=2),
            },
            partial(request_correction, actor=self.actor, day=self.day),
            help=msg("The owner can submit again for this unit until {time}.", time=times.instructions_from),
            button=msg("Ask"),
            done=msg("The owner has been told."),
            folded=True,
        )

    def _units(self, statuses: list[reads.UnitStatus]) -> web.Block:
        def cell(page: str, row: reads.UnitStatus, version: int | None) -> web.Link:
            text = msg("Version {number}", number=version) if version else msg("Missing")
            return web.Link(text, web.url(page, day=self.day, unit=row.registration.unit.code))

        def offers(row: reads.UnitStatus) -> web.Link | None:
            return cell("balancing:offers", row, row.offer_version) if row.registration.is_balancing else None

        return web.Table(
            msg("Units"),
            sorted(statuses, key=lambda status: status.is_complete),
            [
                web.Column("registration.unit.code", msg("Unit"), search=True),
                web.Column("registration.unit.name", msg("Name"), search=True),
                self._owner("registration.participant.code"),
                web.Column(lambda row: cell("balancing:schedules", row, row.schedule_version), msg("FDGS (KGÜP)")),
                web.Column(offers, msg("Offers")),
            ],
            empty=msg("There is no generation or balancing unit to schedule on this day."),
        )
