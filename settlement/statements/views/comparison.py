"""Two runs side by side: participants, then one participant's lines, then one line's hours."""

from collections import Counter

from mms.core import calendar, text, web
from mms.core.actors import Role
from mms.core.errors import not_found
from mms.core.quantities import lira
from mms.core.text import msg
from mms.core.web import Column
from settlement.statements.queries import comparison
from settlement.statements.queries.input_changes import Input, input_changes
from settlement.statements.rules.items import Item
from settlement.statements.views.display import READERS, energy_column, run_name


def _amount_columns() -> list[Column]:
    return [
        Column("difference_kurus", msg("Difference"), "lira", total=True),
        Column("old_kurus", msg("Before"), "lira", total=True),
        Column("new_kurus", msg("After"), "lira", total=True),
    ]


class Comparison(web.Page):
    roles = READERS
    title = msg("Runs compared")

    def blocks(self) -> web.Blocks:
        run = comparison.comparable_run(actor=self.actor, run_id=self.kwargs["pk"])
        self.subtitle = run_name(run)
        others = [(other.pk, run_name(other)) for other in comparison.others(actor=self.actor, run=run)]
        if not (against := self.choose("against", msg("Against"), others)):
            yield web.Note(msg("There is no other run to compare this one with."), "info")
            return
        participant, item = self.request.GET.get("participant"), self.request.GET.get("item")
        runs = comparison.pair(actor=self.actor, run_id=run.pk, against=int(against), participant=participant)
        if participant:
            self.subtitle = msg("{name} · {run}", name=participant, run=run_name(run))
        if participant and (item or self.actor.role is Role.MARKET_OPERATOR):
            back = _address(runs, participant=participant if item else None)
            yield web.Buttons(web.Link(msg("All lines") if item else msg("All participants"), back))
        if item:
            yield _hours(runs, item, self.request.GET.get("zone"))
            return
        changes = comparison.line_changes(runs)
        yield web.Tiles(
            web.Tile(msg("Difference"), lira(sum(change.difference_kurus for change in changes))),
            web.Tile(msg("Lines that differ"), len(changes)),
        )
        if run.carried_to and run.corrects_id == runs.old.pk:
            carried = text.month(run.carried_to)
            yield web.Note(msg("The difference goes into the statement for {month} (DUY 134).", month=carried), "info")
        yield _participants(runs, changes) if runs.whole_market else _lines(runs, changes)
        if runs.old.month == run.month:
            yield _inputs(runs)


def _address(runs: comparison.Pair, **query: object) -> str:
    return web.url("statements:comparison", runs.new.pk, against=runs.old.pk, **query)


def _participants(runs: comparison.Pair, changes: list[comparison.LineChange]) -> web.Table:
    lines, kurus = Counter(change.participant for change in changes), Counter[str]()
    for change in changes:
        kurus[change.participant] += change.difference_kurus
    return web.Table(
        msg("Participants"),
        [{"code": code, "lines": count, "kurus": kurus[code]} for code, count in lines.items()],
        [
            Column("code", msg("Participant"), search=True, link=lambda row: _address(runs, participant=row["code"])),
            Column("lines", msg("Lines that differ"), "number"),
            Column("kurus", msg("Difference"), "lira", total=True),
        ],
        empty=msg("The two runs agree in every hour."),
    )


def _lines(runs: comparison.Pair, changes: list[comparison.LineChange]) -> web.Table:
    def to_hours(row: comparison.LineChange) -> str:
        return _address(runs, participant=row.participant, item=row.item.value, zone=row.zone)

    one_month = runs.old.month == runs.new.month
    columns = [
        Column(lambda row: row.item.label, msg("Item"), link=to_hours if one_month else None),
        *_amount_columns(),
        Column("difference_wh", msg("Change in volume"), "energy"),
        Column("zone", msg("Zone")),
    ]
    return web.Table(msg("Lines"), changes, columns, empty=msg("The two runs agree in every hour."))


def _hours(runs: comparison.Pair, item: str, zone: str | None) -> web.Table:
    if item not in list(Item):
        raise not_found(msg("Neither run has this line."))
    columns = [
        Column("day", msg("Day")),
        Column(lambda row: None if row.hour is None else calendar.hour_label(row.day, row.hour), msg("Hour")),
        energy_column("old_wh", msg("Before")),
        energy_column("new_wh", msg("After")),
        Column("old_price_kurus", msg("Price before"), "price"),
        Column("new_price_kurus", msg("Price after"), "price"),
        *_amount_columns(),
    ]
    changes = comparison.period_changes(runs, item=Item(item), zone=zone)
    return web.Table(Item(item).label, changes, columns, empty=msg("The two runs agree in every hour."))


def _inputs(runs: comparison.Pair) -> web.Table:
    columns = [
        Column("input", msg("Input"), choices=Input),
        Column("subject", msg("Whose"), search=True),
        Column("hours", msg("Hours"), "number"),
        Column("first_day", msg("First day")),
        Column(lambda row: row.first_day and calendar.hour_label(row.first_day, row.first_hour), msg("First hour")),
    ]
    return web.Table(msg("Inputs that differ"), input_changes(runs), columns, empty=msg("None of these inputs differ."))
