"""The pages of hourly meters."""

from datetime import date

from mms.core import calendar, clock, timetable, web
from mms.core.actors import Role
from mms.core.quantities import number
from mms.core.text import msg
from mms.core.web import Column
from settlement.metering import operations
from settlement.metering.queries import meters as queries
from settlement.metering.rules.readings import CORRECTIONS_DUE, READINGS_DUE, Progress, Reading, Timing
from settlement.metering.views import _parts, profiled


def gap_count(summary: queries.Summary) -> object:
    count = number(summary.with_gaps)
    return msg("about {count}", count=count) if summary.is_estimate else count


class Meters(web.Page):
    roles = _parts.READERS
    title = msg("Meters to read")
    subtitle = msg("Every hourly meter that settlement needs, and the hours that are over but not yet read (DUY 81).")
    picker = "month"

    def default_date(self) -> date:
        return queries.month_in_hand()

    def blocks(self) -> web.Blocks:
        show = queries.Selection(self.choose("show", msg("Show"), [(each, each.label) for each in queries.Selection]))
        summary = queries.summary(actor=self.actor, month=self.month)
        # A short list is whole, and the table searches it. A long one is searched before it is cut.
        search = self.request.GET.get("meters.q", "").strip() if summary.meters > queries.LIST_LIMIT else ""
        meters = queries.month_list(
            actor=self.actor, month=self.month, show=show, search=search, limit=queries.LIST_LIMIT
        )
        more = msg("Only the first {count} are shown. Search by the start of a code.", count=len(meters))
        yield _parts.tabs(self.actor.role, self.month)
        yield web.Tiles(
            web.Tile(msg("Registered meters"), summary.meters),
            web.Tile(msg("With hours missing"), gap_count(summary), tone="warn" if summary.with_gaps else "good"),
            self._deadline(READINGS_DUE),
            self._deadline(CORRECTIONS_DUE),
        )
        if self.actor.role is Role.METER_READER:
            yield web.Buttons(web.Link(msg("Upload readings"), web.url("metering:upload")))
        yield web.Table(
            msg("Meters"),
            meters,
            [
                Column("meter", msg("Meter"), search=True, link=self._meter_page),
                Column("region", msg("Region"), search=True),
                Column("progress", msg("Status"), choices=Progress, tones=_TONES),
                Column("due_hours", msg("Hours due"), "number"),
                Column("missing_hours", msg("Hours missing"), "number", total=True),
                Column("first_missing_day", msg("First gap")),
                Column("above_capacity_hours", msg("Hours above capacity"), "number", total=True),
                Column("supply_wh", msg("Supply"), "energy"),
                Column("withdrawal_wh", msg("Withdrawal"), "energy"),
                Column(lambda row: row.version or None, msg("Version"), "number"),
            ],
            empty=msg("No such meter stands in a configuration in this month."),
            help=more if len(meters) == queries.LIST_LIMIT else "",
            name="meters",
        )

    def _deadline(self, event: str) -> web.Tile:
        due = timetable.due_at(event, self.month)
        return web.Tile(timetable.find_event(event).title, due, countdown=due > clock.now())

    def _meter_page(self, row: queries.MeterStatus) -> str:
        return web.url("metering:meter", row.meter_id, day=row.first_missing_day or self.month)


_TONES = {"complete": "good", "partial": "warn", "unread": "bad", **_parts.TIMING_TONES}


class Meter(web.Page):
    roles = _parts.READERS
    picker = "day"
    default_offset = -1

    def blocks(self) -> web.Blocks:
        meter = queries.meter_by_id(actor=self.actor, meter_id=self.kwargs["pk"])
        code, month = meter.code, calendar.month_of(self.day)
        self.title = msg("Meter {code}", code=code)
        read = {(row.day, row.hour): row for row in queries.readings(actor=self.actor, code=code, month=month)}
        yield web.Buttons(web.Link(msg("All meters"), web.url("metering:meters", month=month)))
        if timetable.is_past(CORRECTIONS_DUE, month):
            late = msg("Corrections for this month are closed. New readings count only if it is settled again.")
            yield web.Note(late, "warn")
        if not meter.is_hourly:
            yield from profiled.meter_blocks(self.actor, code, month)
            return
        grid = web.Grid(
            msg("Readings of {day}", day=self.day),
            web.hour_rows(self.day),
            [
                web.GridColumn("supply_wh", msg("Supply (kWh)"), 3, place={"field": "supply_kwh"}),
                web.GridColumn("withdrawal_wh", msg("Withdrawal (kWh)"), 3, place={"field": "withdrawal_kwh"}),
            ],
            values=self._values(code, self.day),
            copy=lambda day: self._values(code, day),
            submit=lambda values: operations.submit_day(actor=self.actor, meter=code, day=self.day, values=values),
            done=lambda receipt: receipt.summary,
            button=msg("Save readings"),
            help=msg("An hour left empty keeps what is stored.") if self.actor.role is Role.METER_READER else "",
            readonly=self.actor.role is not Role.METER_READER,
            name="readings",
        )
        yield web.Row(grid, _chart(month, read))
        yield web.Table(
            msg("Versions of this month"),
            queries.versions(actor=self.actor, code=code, month=month).defer("supply_wh", "withdrawal_wh"),
            [
                Column("version", msg("Version"), "number"),
                Column("received_at", msg("Received")),
                Column("received_from", msg("From")),
                Column("timing", msg("Timing"), choices=Timing, tones=_TONES),
                Column("total_supply_wh", msg("Supply"), "energy"),
                Column("total_withdrawal_wh", msg("Withdrawal"), "energy"),
            ],
            empty=msg("Nothing has been read in this month."),
        )

    def _values(self, code: str, day: date) -> web.GridValues:
        values: web.GridValues = [{} for _ in range(calendar.hours_in_day(day))]
        for row in queries.readings(actor=self.actor, code=code, month=calendar.month_of(day)):
            if row.day == day:
                values[row.hour] = {"supply_wh": row.supply_wh, "withdrawal_wh": row.withdrawal_wh}
        return values


def _chart(month: date, read: dict[tuple[date, int], Reading]) -> web.Chart | None:
    if not read:
        return None
    hours = calendar.hours_of_month(month)
    rows = [read.get(hour) for hour in hours]
    return web.Chart(
        msg("The month by hour"),
        [
            web.Series(msg("Supply"), [row.supply_wh if row else None for row in rows], places=3),
            web.Series(msg("Withdrawal"), [row.withdrawal_wh if row else None for row in rows], places=3),
        ],
        labels=[_parts.hour_label(day, hour) for day, hour in hours],
        unit="kWh",
    )
