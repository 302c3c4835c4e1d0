"""A month's latest run as a ZIP file that `mms replay` plays to the same statements."""

import io
import zipfile
from collections.abc import Iterator
from datetime import date
from itertools import islice

from mms.core import audit, tables, text
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.models import AuditEntry
from mms.core.text import Message, msg
from settlement.export import layouts, readings, register, trading
from settlement.export.results import prices_file, statements_file
from settlement.export.sheets import Export, Sheet
from settlement.statements.models import SettlementRun
from settlement.statements.queries import results
from settlement.statements.rules.items import Item

_ROWS_AT_ONCE = 20_000


def file_name(month: date) -> str:
    return f"month-{month:%Y-%m}.zip"


def export_month(*, actor: Actor, month: date) -> bytes:
    actor.require(Role.MARKET_OPERATOR)
    if (run := results.latest_run(month)) is None:
        raise not_found(msg("{month} has not been settled yet.", month=text.month(month)))
    export, content = Export(run, list(_outside_the_month(run))), io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for part in (register, trading, readings):
            for sheet in part.sheets(export):
                if _write(archive, sheet) > tables.MAX_ROWS:
                    message = msg("{name}.csv has more rows than a replay reads.", name=sheet.layout.name)
                    export.limitations.append(message)
        archive.writestr(layouts.SETTLED_STATEMENTS, statements_file(run))
        archive.writestr(layouts.SETTLED_PRICES, prices_file(run))
        if export.limitations:
            archive.writestr(layouts.LIMITATIONS, "".join(f"{line}\n" for line in export.limitations))
    audit.record(actor, "export.export_month", run)
    return content.getvalue()


def _write(archive: zipfile.ZipFile, sheet: Sheet) -> int:
    """Return the number of rows. A sheet without any gets no file."""
    rows, header, count = iter(sheet.rows), sheet.header.split(","), 0
    if batch := list(islice(rows, _ROWS_AT_ONCE)):
        with archive.open(f"{sheet.layout.name}.csv", "w", force_zip64=True) as file:
            while batch:
                text = tables.write(header, batch)
                file.write(text.partition(b"\n")[2] if count else text)
                count, batch = count + len(batch), list(islice(rows, _ROWS_AT_ONCE))
    return count


def _outside_the_month(run: SettlementRun) -> Iterator[Message]:
    for correction in SettlementRun.objects.filter(carried_to=run.month).order_by("id"):
        yield msg("The differences carried from run {run} (DUY 134) are not part of a replay.", run=str(correction))
    for amount in results.passed_through(run.month):
        yield msg(
            "“{item}” of {reference} is not part of a replay.", item=Item(amount.item).label, reference=amount.reference
        )
    for entry in AuditEntry.objects.filter(action="registration.backdate", at__gte=run.published_at).order_by("id"):
        yield msg(
            "The register of {codes} was changed after this run. The files show it as it is now.", codes=entry.subject
        )
