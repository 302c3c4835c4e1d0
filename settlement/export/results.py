"""A run's prices and statements, as a replay writes them."""

from mms.core import tables
from mms.core.quantities import FACTOR_PLACES, to_decimal
from registration.models import Participant
from settlement.export.sheets import lira_cell
from settlement.statements import queries as statements
from settlement.statements.models import SettlementRun


def prices_file(run: SettlementRun | None) -> bytes:
    hours = statements.hourly_prices(run) if run else []
    header = ["date", "hour", "mcp", "smp", "direction", "loss_factor", "zone"]
    rows = [
        [
            *(hour.day, hour.hour, lira_cell(hour.mcp_kurus), lira_cell(hour.smp_kurus)),
            hour.direction.value if hour.direction else None,
            to_decimal(hour.loss_factor_e8, FACTOR_PLACES),
            hour.zone,
        ]
        for hour in hours
    ]
    width = len(header) if len({hour.zone for hour in hours}) > 1 else len(header) - 1
    return tables.write(header[:width], (row[:width] for row in rows))


def statements_file(run: SettlementRun | None) -> bytes:
    codes = dict(Participant.objects.values_list("id", "code"))
    rows = [
        (codes[participant_id], item.value, lira_cell(amount_kurus))
        for participant_id, items in (statements.lines(run) if run else {}).items()
        for item, amount_kurus in items.items()
    ]
    return tables.write(["participant", "item", "amount"], sorted(rows))
