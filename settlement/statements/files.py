"""A statement as a workbook, exact to the Wh, and as a PDF to print. Both are in the reader's language."""

from collections.abc import Sequence

from mms.core import calendar, tables, text
from mms.core.quantities import energy, lira, to_decimal
from mms.core.text import language, msg, show
from settlement.statements.models import Line, Statement
from settlement.statements.queries import shares, statements, volumes
from settlement.statements.rules.items import Item, RunKind

_Rows = list[Sequence[object]]
_VOLUME, _AMOUNT = msg("Volume (MWh)"), msg("Amount (TL)")


def name(statement: Statement, extension: str) -> str:
    run = statement.run
    return f"statement-{statement.participant.code}-{run.month:%Y-%m}-run-{run.number}.{extension}"


def xlsx(statement: Statement) -> bytes:
    lines: _Rows = [(msg("Item"), msg("Zone"), msg("Article"), _VOLUME, _AMOUNT)]
    days: _Rows = [(msg("Item"), msg("Zone"), msg("Day"), _VOLUME, _AMOUNT)]
    hours: _Rows = [(msg("Item"), msg("Zone"), msg("Day"), msg("Hour"), _VOLUME, _AMOUNT)]
    for line in statements.lines_of(statement, with_series=True):
        lines.append((*_names(line), Item(line.item).article, *_figures(line.volume_wh, line.amount_kurus)))
        days += [(*_names(line), e.day, *_figures(e.volume_wh, e.amount_kurus)) for e in statements.days_of(line)]
        hours += [
            (*_names(line), e.day, calendar.hour_label(e.day, e.hour), *_figures(e.volume_wh, e.amount_kurus))
            for e in statements.hours_of(line)
            if e.hour is not None and (e.volume_wh or e.amount_kurus)
        ]
    lines.append((msg("Total before tax"), None, None, None, lira(statement.total_kurus)))
    units: _Rows = [(msg("Unit"), msg("Zone"), "İSVM (MWh)", "UEVM (MWh)", "UEÇM (MWh)", msg("Hours substituted"))]
    for row in volumes.unit_totals(statement):
        flows = (to_decimal(wh, 6) for wh in (row.metered_supply_wh, row.supply_wh, row.withdrawal_wh))
        units.append((row.unit, row.zone, *flows, row.substituted_hours))
    group: _Rows = [(msg("Member"), msg("Zone"), _VOLUME, _AMOUNT, msg("Outside a group (TL)"))]
    group += [
        (share.member.code, share.zone.code, *_figures(share.volume_wh, share.amount_kurus), lira(share.alone_kurus))
        for share in shares.of_statement(statement)
    ]
    names = (msg("lines"), msg("days"), msg("hours"), msg("units"), msg("group"), msg("about"))
    sheets = (lines, days, hours, units, group, _about(statement))
    return tables.workbook(dict(zip(map(str, names), sheets, strict=True)))


def pdf(statement: Statement) -> bytes:
    from mms.core.pdf import Paper  # Slow to import, and most processes draw nothing.

    run = statement.run
    title = str(msg("Settlement statement for {month}", month=text.month(run.month)))
    small_print = str(msg("This is not an invoice. An objection does not suspend payment (DUY 133(2))."))
    page = Paper(title=title, language=language(), made_at=run.published_at, small_print=small_print)
    page.headline(title)
    for label, value in _about(statement):
        page.note(f"{label}: {show(value)}")
    page.heading(str(msg("Lines: positive amounts are owed to the participant")))
    lines: _Rows = [(msg("Item"), msg("Zone"), msg("Article"), msg("Volume"), msg("Amount"))]
    lines += [
        (*_names(line), Item(line.item).article, energy(line.volume_wh), lira(line.amount_kurus))
        for line in statements.lines_of(statement)
    ]
    total = (msg("Total before tax"), "", "", "", lira(statement.total_kurus))
    page.figures(lines, total=total, widths=(62, 14, 28, 39, 35), words=3)
    if members := shares.of_statement(statement):
        page.heading(str(msg("Shares in the group's imbalance")))
        group: _Rows = [(msg("Member"), msg("Zone"), msg("Volume"), msg("Amount"))]
        group += [(row.member.name, row.zone.code, energy(row.volume_wh), lira(row.amount_kurus)) for row in members]
        total_share = lira(sum(row.amount_kurus for row in members))
        page.figures(group, total=(msg("Total"), "", "", total_share), widths=(90, 14, 39, 35), words=2)
    if substituted := [row.unit for row in volumes.unit_totals(statement) if row.substituted_hours]:
        page.note(str(msg("Readings were substituted (DUY 81) for: {units}", units=", ".join(substituted))))
    return bytes(page.output())


def _about(statement: Statement) -> _Rows:
    run, participant = statement.run, statement.participant
    return [
        (msg("Participant"), f"{participant.code} · {participant.name}"),
        (msg("Run"), msg("{month}, run {number}", month=text.month(run.month), number=run.number)),
        (msg("Status"), RunKind(run.kind).label),
        (msg("Published"), run.published_at),
    ]


def _names(line: Line) -> tuple[object, object]:
    return Item(line.item).label, line.zone.code if line.zone else ""


def _figures(volume_wh: int, amount_kurus: int) -> tuple[object, object]:
    return to_decimal(volume_wh, 6), lira(amount_kurus)
