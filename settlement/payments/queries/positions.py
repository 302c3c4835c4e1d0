"""What each participant owes and is owed, beside its collateral."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Min, Q, Sum

from mms.core import clock
from mms.core.actors import Actor, Role
from registration.models import Participant
from settlement.billing import queries as billing
from settlement.billing.rules.invoices import Side
from settlement.collateral import queries as collateral
from settlement.collateral.rules.cover import Cover
from settlement.payments.queries import accounts


@dataclass(frozen=True)
class Due:
    """One side of a participant's open items. `first_due_at` is in the past if anything is overdue."""

    total_kurus: int = 0
    overdue_kurus: int = 0
    first_due_at: datetime | None = None


@dataclass(frozen=True)
class Position:
    participant: Participant
    payable: Due
    receivable: Due
    overpaid_kurus: int
    cover: Cover
    iban: str

    @property
    def uncovered_kurus(self) -> int:
        """What would stay unpaid if the participant stopped paying now, and all its collateral were used."""
        return max(0, self.payable.total_kurus - self.overpaid_kurus - self.cover.value_kurus)


def position(*, actor: Actor, participant: str = "") -> Position:
    company = accounts.holder(actor=actor, participant=participant)
    return _positions([company], company.pk)[0]


def exposures(*, actor: Actor) -> list[Position]:
    """Every participant, the most overdue first, then the least covered."""
    actor.require(Role.MARKET_OPERATOR)
    found = _positions(list(Participant.objects.order_by("code")), None)
    return sorted(found, key=lambda x: (-x.payable.overdue_kurus, -x.uncovered_kurus, -x.cover.shortfall_kurus))


def _positions(companies: list[Participant], only: int | None) -> list[Position]:
    """`companies` are everybody, or the one whose id is `only`."""
    keys = None if only is None else [only]
    items = billing.outstanding(participant_id=only).order_by().values_list("participant_id", "side")
    sums = items.annotate(
        total=Sum("outstanding_kurus"),
        overdue=Sum("outstanding_kurus", filter=Q(due_at__lt=clock.now()), default=0),
        first=Min("due_at"),
    )
    due = {(key, side): Due(int(total), int(overdue), first) for key, side, total, overdue, first in sums}
    covers, overpaid, ibans = collateral.covers(keys), accounts.overpaid_kurus(keys), accounts.payout_ibans(keys)
    return [
        Position(
            company,
            due.get((company.pk, Side.PAYABLE)) or Due(),
            due.get((company.pk, Side.RECEIVABLE)) or Due(),
            overpaid.get(company.pk, 0),
            covers[company.pk],
            ibans.get(company.pk, ""),
        )
        for company in companies
    ]
