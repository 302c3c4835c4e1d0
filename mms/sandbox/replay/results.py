"""What a replay writes."""

from collections.abc import Iterator, Mapping
from datetime import date
from pathlib import Path

from mms.core import tables
from mms.core.text import Message, msg
from registration.models import Participant
from settlement.billing import pdf
from settlement.billing.models import Invoice
from settlement.export.layouts import SETTLED_STATEMENTS
from settlement.export.results import prices_file, statements_file
from settlement.export.sheets import lira_cell
from settlement.statements.queries import results


def result_files(month: date) -> dict[str, bytes]:
    """By file name: the prices and the statements of the month's final run, its invoices, and any correction."""
    run, latest = results.final_run(month), results.latest_run(month)
    invoices = Invoice.objects.filter(month=month).order_by("id")
    files = {
        "prices.csv": prices_file(run),
        "statements.csv": statements_file(run),
        **{pdf.file_name(invoice): pdf.render(invoice) for invoice in invoices},
    }
    if run and latest and latest.carried_to:
        codes = dict(Participant.objects.values_list("id", "code"))
        rows = [
            (codes[participant_id], lira_cell(kurus), f"{latest.carried_to:%Y-%m}")
            for participant_id, kurus in results.differences(run, latest).items()
        ]
        files["corrected_statements.csv"] = statements_file(latest)
        files["differences.csv"] = tables.write(["participant", "amount", "carried_to"], sorted(rows))
    return files


def departures(folder: Path, files: Mapping[str, bytes]) -> Iterator[Message]:
    """Where the replay of an exported month differs from the statements that the export carries."""
    if (path := folder / SETTLED_STATEMENTS).is_file():
        settled = set(path.read_text("utf-8-sig", "replace").splitlines())
        replayed = set(files["statements.csv"].decode().splitlines())
        for line in sorted(settled - replayed):
            yield msg("The market settled this, and the replay did not: {line}", line=line)
        for line in sorted(replayed - settled):
            yield msg("The replay settled this, and the market did not: {line}", line=line)
