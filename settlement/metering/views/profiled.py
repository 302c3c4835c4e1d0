"""The pages of profiled meters and of profiles (DUY 83)."""

from datetime import date

from mms.core import calendar, clock, text, web
from mms.core.actors import Actor, Role
from mms.core.text import msg
from mms.core.web import Column, fields
from settlement.metering import imports, operations
from settlement.metering.queries import profiled as queries
from settlement.metering.queries.meters import LIST_LIMIT, month_in_hand
from settlement.metering.rules.readings import Timing
from settlement.metering.rules.series import unpack
from settlement.metering.views import _parts


class Meters(web.Page):
    roles, title, picker = _parts.READERS, msg("Meters to read"), "month"
    subtitle = msg("Meters without hourly values need one total for the month (DUY 83).")

    def default_date(self) -> date:
        return month_in_hand()

    def blocks(self) -> web.Blocks:
        shown = self.choose("show", msg("Show"), [("all", msg("All")), ("missing", msg("Not read"))])
        search = self.request.GET.get("meters.q", "").strip()
        rows = queries.month_list(actor=self.actor, month=self.month, search=search, only_missing=shown == "missing")
        yield _parts.tabs(self.actor.role, self.month)
        more = msg("Only the first {count} are shown. Search by the start of a code.", count=len(rows))
        read, unread = web.Badge(msg("Read"), "good"), web.Badge(msg("Not read"), "bad")
        if self.month >= calendar.month_of(clock.today()):
            unread = web.Badge(msg("After the month"))
        columns = [
            Column(
                "meter",
                msg("Meter"),
                search=True,
                link=lambda row: web.url("metering:meter", row.meter_id, day=self.month),
            ),
            Column("profile_group", msg("Profile group")),
            Column(lambda row: read if row.version else unread, msg("Status")),
            Column("supply_wh", msg("Supply"), "energy"),
            Column("withdrawal_wh", msg("Withdrawal"), "energy"),
            Column(lambda row: row.version or None, msg("Version"), "number"),
        ]
        yield web.Table(
            msg("Profiled meters"),
            rows,
            columns,
            empty=msg("No such meter stands in a configuration in this month."),
            help=more if len(rows) == LIST_LIMIT else "",
            name="meters",
        )


class Profiles(web.Page):
    roles, title, picker = (*_parts.READERS, Role.PARTICIPANT), msg("Profiles"), "month"
    subtitle = msg("A profiled meter's total is spread over the hours in proportion to its group's weights (DUY 83).")

    def default_date(self) -> date:
        return month_in_hand()

    def blocks(self) -> web.Blocks:
        rows = queries.profiles(actor=self.actor, month=self.month)
        yield _parts.tabs(self.actor.role, self.month)
        if rows:
            yield web.Chart(
                msg("Weights by hour"),
                [web.Series(row.group, unpack(row.weights_e6).tolist(), places=6) for row in rows],
                labels=[_parts.hour_label(*hour) for hour in calendar.hours_of_month(self.month)],
                unit="",
            )
        columns = [
            Column("group", msg("Profile group")),
            Column("version", msg("Version"), "number"),
            Column("entered_at", msg("Entered")),
        ]
        yield web.Table(
            msg("Profiles"), rows, columns, empty=msg("The market operator has not entered this month's profiles yet.")
        )
        if self.actor.role is Role.MARKET_OPERATOR:
            yield web.Upload(imports.PROFILES)


def meter_blocks(actor: Actor, code: str, month: date) -> web.Blocks:
    """A profiled meter's month, on the meter's page."""
    if actor.role is Role.METER_READER:
        yield web.Form(
            msg("Total for {month}", month=text.month(month)),
            {
                "supply_kwh": fields.Units(msg("Supply (kWh)"), places=3),
                "withdrawal_kwh": fields.Units(msg("Withdrawal (kWh)"), places=3),
            },
            submit=lambda supply_kwh, withdrawal_kwh: operations.submit_totals(
                actor=actor, month=month, meters=[code], supply_wh=[supply_kwh], withdrawal_wh=[withdrawal_kwh]
            ),
            button=msg("Save total"),
            done=lambda receipt: receipt.summary,
            name="total",
        )
    columns = [
        Column("version", msg("Version"), "number"),
        Column("received_at", msg("Received")),
        Column("received_from", msg("From")),
        Column("timing", msg("Timing"), choices=Timing, tones=_parts.TIMING_TONES),
        Column("supply_wh", msg("Supply"), "energy"),
        Column("withdrawal_wh", msg("Withdrawal"), "energy"),
    ]
    rows = queries.versions(actor=actor, code=code, month=month)
    yield web.Table(msg("Versions of this month"), rows, columns, empty=msg("Nothing has been read in this month."))
