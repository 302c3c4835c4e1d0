"""What is due, and the money that has moved. None of it shows a volume or an order."""

from datetime import date
from typing import TypeVar

from django.db.models import F, Model, Q, QuerySet

from mms.core import calendar
from mms.core.actors import Actor, Role
from settlement.billing import queries as billing
from settlement.billing.models import OpenItem
from settlement.billing.rules.invoices import Side
from settlement.payments.models import Payout, Receipt
from settlement.payments.rules.transfers import PayoutStatus, ReceiptStatus

READERS = (Role.PARTICIPANT, Role.MARKET_OPERATOR, Role.BANK)
OVERTAKEN = Q(item__isnull=False) & (
    Q(amount_kurus__gt=F("item__outstanding_kurus")) | Q(item__due_at=None) | Q(due_at__lt=F("item__due_at"))
)
"""Payouts whose item has shrunk, or has been put off, since they were listed."""
_Row = TypeVar("_Row", bound=Model)


def due(*, actor: Actor, side: Side | None = None) -> QuerySet[OpenItem]:
    """The earliest due first."""
    return _visible(actor, billing.outstanding(side=side))


def receipts(*, actor: Actor, status: ReceiptStatus | None = None) -> QuerySet[Receipt]:
    found = _visible(actor, Receipt.objects.order_by("-id"))
    return found.filter(status=status) if status else found


def receipts_of(*, actor: Actor, month: date) -> QuerySet[Receipt]:
    """Those that arrived in the month, and any that still wait to be assigned or returned."""
    return receipts(actor=actor).filter(_in_month("received_at", month) | Q(status=ReceiptStatus.UNIDENTIFIED))


def payouts_of(*, actor: Actor, month: date) -> QuerySet[Payout]:
    return payouts(actor=actor).filter(_in_month("listed_at", month))


def _in_month(field: str, month: date) -> Q:
    start, end = calendar.day_start(month), calendar.day_start(calendar.add_months(month, 1))
    return Q((f"{field}__gte", start), (f"{field}__lt", end))


def payouts(*, actor: Actor, status: PayoutStatus | None = None, day: date | None = None) -> QuerySet[Payout]:
    """`day` is that of the list."""
    found = _visible(actor, Payout.objects.order_by("-id"))
    if day:
        found = found.filter(
            listed_at__gte=calendar.day_start(day), listed_at__lt=calendar.day_start(day + calendar.DAY)
        )
    return found.filter(status=status) if status else found


def to_pay(*, actor: Actor) -> QuerySet[Payout]:
    """The bank's list, in the order of notification (DUY 132/Ç(9)), without orders that their item has overtaken."""
    listed = payouts(actor=actor, status=PayoutStatus.LISTED)
    return listed.exclude(OVERTAKEN).order_by("due_at", "id")


def _visible(actor: Actor, rows: QuerySet[_Row]) -> QuerySet[_Row]:
    actor.require(*READERS)
    rows = rows.select_related("participant")
    return rows.filter(participant_id=actor.require_participant()) if actor.role is Role.PARTICIPANT else rows
