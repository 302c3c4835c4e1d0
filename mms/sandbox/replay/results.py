"""What a replay writes."""

from datetime import date
from decimal import Decimal

from mms.core import tables
from mms.core.quantities import FACTOR_PLACES, to_decimal
from registration.models import Participant
from settlement.billing import pdf
from settlement.billing.models import Invoice
from settlement.statements import queries as statements
from settlement.statements.models import SettlementRun


def result_files(month: date) -> dict[str, bytes]:
    """By file name: the prices and the statements of the month's final run, and its invoices."""
    run = statements.final_run(month)
    invoices = Invoice.objects.filter(month=month).order_by("id")
    return {
        "prices.csv": _prices(run),
        "statements.csv": _statements(run),
        **{pdf.file_name(invoice): pdf.render(invoice) for invoice in invoices},
    }


def _prices(run: SettlementRun | None) -> bytes:
    hours = statements.hourly_prices(run) if run else []
    header = ["date", "hour", "mcp", "smp", "direction", "loss_factor", "zone"]
    rows = [
        [
            *(hour.day, hour.hour, _lira(hour.mcp_kurus), _lira(hour.smp_kurus)),
            hour.direction.value if hour.direction else None,
            to_decimal(hour.loss_factor_e8, FACTOR_PLACES),
            hour.zone,
        ]
        for hour in hours
    ]
    width = len(header) if len({hour.zone for hour in hours}) > 1 else len(header) - 1
    return tables.write(header[:width], (row[:width] for row in rows))


def _statements(run: SettlementRun | None) -> bytes:
    codes = dict(Participant.objects.values_list("id", "code"))
    rows = [
        (codes[participant_id], item.value, _lira(amount_kurus))
        for participant_id, items in (statements.lines(run) if run else {}).items()
        for item, amount_kurus in items.items()
    ]
    return tables.write(["participant", "item", "amount"], sorted(rows))


def _lira(kurus: int | None) -> Decimal | None:
    return None if kurus is None else to_decimal(kurus, 2)
