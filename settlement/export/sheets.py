"""What the parts of an export share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from mms.core import calendar
from mms.core.quantities import to_decimal
from mms.core.tables import Layout
from mms.core.text import Message
from settlement.statements.models import SettlementRun

Rows = Iterable[Sequence[object]]


class Sheet(NamedTuple):
    layout: Layout
    header: str
    rows: Rows


@dataclass
class Export:
    """The run that is exported, and what was found on the way that the format cannot express."""

    run: SettlementRun
    limitations: list[Message] = field(default_factory=list)

    @property
    def first(self) -> date:
        return self.run.first_day

    @property
    def end(self) -> date:
        return calendar.add_months(self.run.month, 1)

    @property
    def days(self) -> list[date]:
        return list(calendar.days(self.first, self.end))

    def period(self, since: date, until: date | None) -> tuple[date | None, date | None]:
        """A period's ends, blank where they lie outside the settled days."""
        return since if since > self.first else None, until if until and until < self.end else None


def lira_cell(kurus: int | None) -> Decimal | None:
    return None if kurus is None else to_decimal(kurus, 2)
