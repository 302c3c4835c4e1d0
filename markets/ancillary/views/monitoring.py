"""Frequency control's verdicts, an hour's chart, recordings and faults."""

from collections.abc import Sequence
from functools import partial

from markets.ancillary.imports.monitoring import RECORDING
from markets.ancillary.operations import monitoring as operations
from markets.ancillary.queries import monitoring as queries
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.monitoring import Outcome
from markets.ancillary.rules.recordings import SECONDS_PER_HOUR, Source
from markets.ancillary.rules.services import Service, power
from mms.core import calendar, clock, web
from mms.core.actors import Role
from mms.core.text import msg
from mms.core.web import Column, fields
from mms.core.web.display import Tone


def _tone(outcome: Outcome) -> Tone:
    return "good" if outcome is Outcome.PROVIDED else "bad" if outcome.is_breach else "warn"


def _tabs(**query: object) -> web.Tabs:
    return web.Tabs(
        web.Link(msg("Verdicts"), web.url("ancillary:monitoring", **query)),
        web.Link(msg("Recordings"), web.url("ancillary:recordings", **query)),
        web.Link(msg("Faults"), web.url("ancillary:control-faults")),
    )


def _chart_link(row: queries.Verdict) -> str:
    owed = row.obligation
    return web.url("ancillary:monitored-hour", row.unit, owed.day, owed.hour) if row.unit else ""


def _verdict_table(rows: Sequence[queries.Verdict]) -> web.Table:
    return web.Table(
        msg("Verdicts"),
        rows,
        [
            Column(lambda row: calendar.hour_label(row.obligation.day, row.obligation.hour), msg("Hour")),
            Column("unit", msg("Unit"), search=True, link=_chart_link),
            Column("outcome", msg("Verdict"), choices=Outcome, tones={each.value: _tone(each) for each in Outcome}),
            Column(lambda row: Service(row.obligation.service).label, msg("Service")),
            Column(lambda row: power(row.obligation.reserve_kw), msg("Reserve")),
            Column("participant", msg("Participant"), search=True),
            Column(lambda row: row.reading and row.reading.outside_seconds, msg("Seconds outside"), "number"),
            Column(lambda row: row.source and row.source.label, msg("Data from")),
        ],
        empty=msg("No hour with a reserve obligation has ended on this day."),
        page_size=48,
    )


class Verdicts(web.Page):
    roles = READERS
    title = msg("Frequency control monitoring")
    picker = "day"
    default_offset = -1

    def blocks(self) -> web.Blocks:
        rows = queries.verdicts(actor=self.actor, day=self.day)
        provided = sum(row.outcome is Outcome.PROVIDED for row in rows)
        breached = sum(row.outcome.is_breach for row in rows)
        yield _tabs(day=self.day)
        yield web.Tiles(
            web.Tile(msg("Obligations met"), provided),
            web.Tile(msg("Not met"), breached, tone="bad" if breached else ""),
            web.Tile(msg("Excused"), len(rows) - provided - breached, note=msg("No payment and no fee")),
        )
        yield _verdict_table(rows)


class Hour(web.Page):
    roles = READERS
    title = msg("Expected and actual output")

    def blocks(self) -> web.Blocks:
        day, hour = self.kwargs["day"], self.kwargs["hour"]
        found = queries.comparison(actor=self.actor, unit=self.kwargs["unit"], day=day, hour=hour)
        first, start = found.verdicts[0], calendar.hour_label(day, hour)
        self.subtitle = msg("{unit}, {day}, the hour from {start}", unit=first.unit, day=day, start=start)
        yield web.Buttons(web.Link(msg("All of the day's verdicts"), web.url("ancillary:monitoring", day=day)))
        yield web.Tiles(
            web.Tile(msg("Verdict"), first.outcome.label, tone=_tone(first.outcome)),
            web.Tile(
                msg("Seconds outside the band"),
                first.reading.outside_seconds if first.reading else SECONDS_PER_HOUR,
                note=msg("Up to {count} are allowed", count=found.allowed_seconds),
            ),
            web.Tile(msg("Tolerance, either way"), power(found.tolerance_kw)),
        )
        labels = [f"{start[:2]}:{second // 60:02}:{second % 60:02}" for second in range(SECONDS_PER_HOUR)]
        lower, upper = (
            [None if kw is None else kw + sign * found.tolerance_kw for kw in found.expected_kw] for sign in (-1, 1)
        )
        series = [
            web.Series(msg("Expected"), found.expected_kw, places=3),
            web.Series(msg("Actual"), found.output_kw, places=3),
            web.Series(msg("Lower limit"), lower, places=3),
            web.Series(msg("Upper limit"), upper, places=3),
        ]
        yield web.Chart(msg("Output"), series, labels=labels, unit="MW")
        frequency = web.Series(msg("Frequency"), found.frequency_millihertz, places=3)
        yield web.Chart(msg("Frequency"), [frequency], labels=labels, unit="Hz")
        yield _verdict_table(found.verdicts)


class Recordings(web.Page):
    roles = READERS
    title = msg("Frequency control monitoring")
    picker = "day"
    default_offset = -1

    def blocks(self) -> web.Blocks:
        yield _tabs(day=self.day)
        if self.actor.role in operations.SENDERS:
            units = [(code, code) for code in queries.unit_codes(actor=self.actor, day=self.day)]
            asked = {
                "unit": fields.Choice(msg("Unit"), units),
                "interval_seconds": fields.Whole(msg("Seconds between samples"), initial=1),
            }
            note = msg("One unit and day, in Hz and MW. Each hour in the file replaces what you sent for that hour.")
            yield web.Upload(RECORDING, fields=asked, given={"day": self.day}, help=note)
        yield web.Table(
            msg("Recordings received"),
            queries.received(actor=self.actor, day=self.day),
            [
                Column("unit.code", msg("Unit"), search=True),
                Column("source", msg("Data from"), choices=Source),
                Column("version", msg("Version"), "number"),
                Column(lambda row: len(row.hours), msg("Hours with data"), "number"),
                Column("received_at", msg("Received")),
                Column("received_from", msg("Sent by")),
            ],
            empty=msg("Nothing has come in. An hour without data counts as not provided (ASR 29(2))."),
        )


class Faults(web.Page):
    roles = READERS
    title = msg("Frequency control monitoring")

    def blocks(self) -> web.Blocks:
        yield _tabs()
        is_provider = self.actor.role is Role.PARTICIPANT
        if is_provider:
            units = [(code, code) for code in queries.unit_codes(actor=self.actor, day=clock.today())]
            yield web.Form(
                msg("Notify a fault"),
                {
                    "unit": fields.Choice(msg("Unit"), units),
                    "occurred_at": fields.Instant(msg("Occurred at")),
                    "phoned_at": fields.Instant(msg("System operator phoned at")),
                    "cause": fields.Text(msg("Cause"), lines=2),
                },
                submit=partial(operations.notify_fault, actor=self.actor),
                button=msg("Notify"),
                done=msg("The fault is notified. Its hours earn no payment and bear no fee."),
            )
        back = web.RowAction(
            msg("The unit is back"),
            lambda row: operations.end_fault(actor=self.actor, fault_id=row.pk),
            when=lambda row: row.restored_at is None,
        )
        yield web.Table(
            msg("Notified faults"),
            queries.faults(actor=self.actor),
            [
                Column("unit.code", msg("Unit"), search=True),
                Column("occurred_at", msg("Occurred at")),
                Column("notified_at", msg("Notified at")),
                Column("cause", msg("Cause")),
                Column(lambda row: row.excused_until, msg("Excused until")),
            ],
            actions=[back] if is_provider else [],
            empty=msg("No fault has been notified."),
        )
