"""A participant's meters and their values (DUY 82)."""

from datetime import date

from mms.core import calendar, clock, timetable, web
from mms.core.actors import Duty, Role
from mms.core.quantities import energy
from mms.core.text import msg
from mms.core.web import Column
from settlement.metering.queries import own
from settlement.metering.queries.meters import LIST_LIMIT, month_in_hand
from settlement.metering.rules import disputes
from settlement.metering.rules.readings import CORRECTIONS_DUE
from settlement.metering.views import _parts


class Meters(web.Page):
    roles, title, picker = (Role.PARTICIPANT,), msg("My readings"), "month"
    subtitle = msg("The meters that are added to your units. Open one to check its values or dispute them (DUY 82).")

    def default_date(self) -> date:
        return month_in_hand()

    def blocks(self) -> web.Blocks:
        unit, code = self.request.GET.get("unit", ""), self.request.GET.get("meters.q", "").strip()
        rows = own.meters(actor=self.actor, month=self.month, unit=unit, meter=code) if code else []
        rows = rows or own.meters(actor=self.actor, month=self.month, unit=unit)
        more = msg("Only the first {count} are shown. Search by a meter's whole code.", count=len(rows))
        columns = [
            Column(
                "meter",
                msg("Meter"),
                search=True,
                link=lambda row: web.url("metering:own-meter", row.meter_id, month=self.month),
            ),
            Column("unit", msg("Unit")),
            Column(lambda row: row.profile_group or msg("Hourly"), msg("Profile group")),
        ]
        yield _parts.tabs(self.actor.role, self.month)
        yield web.Table(
            msg("Meters"),
            rows,
            columns,
            empty=msg("No meter stands in your units in this month."),
            help=more if len(rows) == LIST_LIMIT else "",
            name="meters",
        )


class Meter(web.Page):
    roles, picker = (Role.PARTICIPANT, Role.MARKET_OPERATOR), "month"
    subtitle = msg("The latest values, before losses. An hour that is not read takes the previous month's (DUY 81).")

    def default_date(self) -> date:
        return month_in_hand()

    def blocks(self) -> web.Blocks:
        meter, hours = own.hours(actor=self.actor, meter_id=self.kwargs["pk"], month=self.month)
        self.title = msg("Meter {code}", code=meter.code)
        unread_hours, now = [row for row in hours if row.supply_wh is None], clock.now()
        unread = sum(1 for row in unread_hours if calendar.hour_start(row.day, row.hour + 1) <= now)
        yield web.Tiles(
            web.Tile(msg("Supply"), energy(sum(row.supply_wh or 0 for row in hours))),
            web.Tile(msg("Withdrawal"), energy(sum(row.withdrawal_wh or 0 for row in hours))),
            web.Tile(msg("Hours not read"), unread, tone="warn" if unread else "good"),
            web.Tile(msg("Disputes close"), timetable.due_at(CORRECTIONS_DUE, self.month)),
        )
        if Duty.FINANCE in self.actor.duties and not timetable.is_past(CORRECTIONS_DUE, self.month):
            address = web.url("core:object", disputes.OBJECTION_KIND, disputes.subject_id(meter.pk, self.month))
            yield web.Buttons(web.Link(msg("Dispute these readings"), address))
        if not meter.is_hourly:
            yield web.Note(
                msg("The month's total is spread by the profile {group} (DUY 83).", group=meter.profile_group)
            )
        if len(unread_hours) < len(hours):
            series = [
                web.Series(msg("Supply"), [row.supply_wh for row in hours], places=3),
                web.Series(msg("Withdrawal"), [row.withdrawal_wh for row in hours], places=3),
            ]
            labels = [_parts.hour_label(row.day, row.hour) for row in hours]
            yield web.Chart(msg("The month by hour"), series, labels=labels, unit="kWh")
        columns = [
            Column("day", msg("Day")),
            Column(lambda row: calendar.hour_label(row.day, row.hour), msg("Hour")),
            Column("supply_wh", msg("Supply"), "energy"),
            Column("withdrawal_wh", msg("Withdrawal"), "energy"),
        ]
        yield web.Table(msg("Hours"), hours, columns, page_size=24)
