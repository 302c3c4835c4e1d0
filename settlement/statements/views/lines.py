"""A line opens into its days, a day into its hours, and the smallest of these into its formula."""

from datetime import date

from mms.core import calendar, web
from mms.core.actors import Actor
from mms.core.objections import Disputed
from mms.core.quantities import lira
from mms.core.text import msg, show
from mms.core.web import Column
from settlement.statements.models import Line
from settlement.statements.queries import explanations, sources
from settlement.statements.queries import statements as queries
from settlement.statements.rules.items import Item, Period
from settlement.statements.views import objecting
from settlement.statements.views.display import READERS, energy_column, hour_column, to_the_kwh, whose


class Breakdown(web.Page):
    roles = READERS
    styles = ("statements/formula.css",)

    def blocks(self) -> web.Blocks:
        line = queries.line(actor=self.actor, line_id=self.kwargs["pk"])
        item, day, hour = Item(line.item), self.kwargs.get("day"), self.kwargs.get("hour")
        self.title, self.subtitle = item.label, whose(line.statement)
        if day is None and item.period is not Period.MONTH:
            parts = self._days(line)
        elif day is not None and hour is None and item.period is Period.HOUR:
            parts = self._hours(line, day)
        else:
            parts = [web.Partial("statements/formula.html", {"it": explanations.explain(line, day, hour)})]
        trail = [
            web.Link(msg("Statement"), web.url("statements:statement", line.statement_id)),
            web.Link(f"{item.label} {line.zone or ''}", web.url("statements:line", line.pk)),
        ]
        if day is not None:
            trail.append(web.Link(day, web.url("statements:day", line.pk, day)))
        if day is not None and hour is not None:
            trail.append(web.Link(calendar.hour_label(day, hour), web.url("statements:hour", line.pk, day, hour)))
            parts.append(_records(self.actor, line.statement_id, day, hour))
        disputed = Disputed(item, line.zone.code if line.zone else "", day, hour)
        objection = objecting.form(self.actor, line.statement, disputed)
        return [web.Partial("statements/trail.html", {"trail": trail}), *parts, objection]

    def _days(self, line: Line) -> list[web.Block]:
        days = queries.days_of(line)
        first = Column("day", msg("Day"), link=lambda row: web.url("statements:day", line.pk, row.day))
        return _entries(line, days, first, [f"{row.day:%d.%m}" for row in days])

    def _hours(self, line: Line, day: date) -> list[web.Block]:
        queries.index_of(line, day, 0)
        hours = [row for row in queries.hours_of(line) if row.day == day]
        first = hour_column(link=lambda row: web.url("statements:hour", line.pk, day, row.hour))
        return _entries(line, hours, first, web.hour_labels(day))


class Sources(web.Page):
    roles = READERS
    styles = Breakdown.styles
    title = msg("Records of an hour")

    def blocks(self) -> web.Blocks:
        statement = queries.statement(actor=self.actor, statement_id=self.kwargs["pk"])
        self.subtitle, day, hour = whose(statement), self.kwargs["day"], self.kwargs["hour"]
        records = _records(self.actor, statement.pk, day, hour)
        trail = [
            web.Link(msg("Statement"), web.url("statements:statement", statement.pk)),
            web.Link(f"{show(day)} {calendar.hour_label(day, hour)}", self.request.path),
        ]
        return [web.Partial("statements/trail.html", {"trail": trail}), records]


def _records(actor: Actor, statement_id: int, day: date, hour: int) -> web.Block:
    return web.Table(
        msg("Records behind this hour"),
        sources.of_hour(actor=actor, statement_id=statement_id, day=day, hour=hour),
        [
            Column("kind", msg("Record"), choices=sources.SourceKind),
            Column("reference", msg("Reference"), link=lambda row: row.link),
            Column("energy_wh", msg("Energy gained"), "energy", total=True),
            Column("detail", msg("Details")),
            Column(lambda row: web.Badge(msg("Substituted"), "warn") if row.substituted else None, msg("Remark")),
        ],
        help=msg("The participant's own records. Its members' shares are on the statement's Group tab."),
        empty=msg("The participant has no record of its own in this hour."),
        page_size=50,
    )


def _entries(line: Line, entries: list[queries.Entry], first: Column, labels: list[str]) -> list[web.Block]:
    amounts = [row.amount_kurus for row in entries]
    columns = [
        first,
        energy_column("volume_wh", msg("Volume")),
        Column("amount_kurus", msg("Amount"), "lira", total=True),
    ]
    return [
        web.Tiles(
            web.Tile(msg("Amount"), lira(sum(amounts))),
            web.Tile(msg("Volume"), to_the_kwh(sum(row.volume_wh for row in entries))),
            web.Tile(msg("Article"), Item(line.item).article),
        ),
        web.Chart(msg("Amounts"), [web.Series(msg("Amount"), amounts, "bar", 2)], labels=labels, unit="TL"),
        web.Table(msg("Breakdown"), entries, columns, page_size=50),
    ]
