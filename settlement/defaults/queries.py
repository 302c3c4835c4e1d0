"""Defaults and interest, scoped to who is asking: a participant sees its own, the market operator all."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from django.db.models import F, Q, QuerySet

from mms.core import calendar, clock, rulebook
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import Message, msg
from registration.rules.kinds import Connection
from settlement.billing.models import OpenItem
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import Counterparty, ItemKind, Means
from settlement.defaults.models import Arrear, Default, Disconnection, InterestInvoice, InterestLine, SystemFailure
from settlement.defaults.rules.interest import Part, interest

_NEVER_OWED = (Means.CANCELLATION, Means.WAIVER)


@dataclass(frozen=True)
class Accrual:
    """The interest on one debt so far, and the part of it that is not yet invoiced."""

    item: OpenItem
    by_operator: bool
    total_kurus: int
    amount_kurus: int
    formula: Message


def _own(actor: Actor, field: str = "participant_id") -> Q:
    actor.require(Role.PARTICIPANT, Role.MARKET_OPERATOR)
    return Q(**{field: actor.participant_id}) if actor.role is Role.PARTICIPANT else Q()


def defaults(*, actor: Actor) -> QuerySet[Default]:
    return Default.objects.filter(_own(actor)).select_related("participant").order_by("-id")


def default(*, actor: Actor, default_id: int) -> Default:
    if found := defaults(actor=actor).filter(pk=default_id).first():
        return found
    raise not_found(msg("There is no default {number}.", number=default_id))


def arrears(case: Default) -> QuerySet[Arrear]:
    return case.arrears.select_related("item", "loss").order_by("id")


def interest_invoices(*, actor: Actor) -> QuerySet[InterestInvoice]:
    return InterestInvoice.objects.filter(_own(actor)).select_related("participant").order_by("-id")


def interest_invoice(*, actor: Actor, number: str) -> InterestInvoice:
    if number.isalnum() and (found := interest_invoices(actor=actor).filter(number=number).first()):
        return found
    raise not_found(msg("There is no invoice {number}.", number=number[:30]))


def interest_lines(invoice: InterestInvoice) -> QuerySet[InterestLine]:
    return invoice.lines.select_related("item").order_by("id")


def accruing(*, actor: Actor) -> list[Accrual]:
    return list(accruals(until=clock.now(), scope=_own(actor)))


def failures(*, actor: Actor) -> QuerySet[SystemFailure]:
    actor.require(Role.PARTICIPANT, Role.MARKET_OPERATOR, Role.BANK)
    return SystemFailure.objects.order_by("-id")


def disconnections(*, actor: Actor) -> QuerySet[Disconnection]:
    """The system operator gets those on the transmission system, and a distribution company those in its region."""
    actor.require(Role.MARKET_OPERATOR, Role.SYSTEM_OPERATOR, Role.METER_READER)
    rows = Disconnection.objects.select_related("default__participant", "unit", "meter").order_by("-id")
    if actor.role is Role.SYSTEM_OPERATOR:
        return rows.filter(unit__connection=Connection.TRANSMISSION)
    if actor.role is Role.METER_READER:
        rows = rows.exclude(unit__connection=Connection.TRANSMISSION)
    return rows.filter(meter__region_id=actor.region_id) if actor.region_id else rows


def accruals(*, until: datetime, scope: Q) -> Iterator[Accrual]:
    """Interest that is not yet invoiced; negative where a waiver or a payment came to light later. Not scoped."""
    # Each of the three has an index, so the many debts that were paid in time are never read.
    overdue = OpenItem.objects.filter(scope, outstanding_kurus__gt=0, due_at__lt=until).values_list("pk", flat=True)
    paid_late = OpenItem.objects.filter(scope, last_settled_at__gt=F("due_at")).values_list("pk")
    numbers = list(overdue.union(paid_late, InterestLine.objects.values_list("item_id")))
    items = (
        OpenItem.objects.filter(scope, counterparty=Counterparty.MARKET_OPERATOR, pk__in=numbers)
        .exclude(kind=ItemKind.INTEREST)
        .select_related("participant")
        .prefetch_related("settlements", "interest_lines")
        .order_by("participant__code", "id")
    )
    rules = rulebook.on(calendar.day_of(until))
    for item in items:
        parts = [Part(x.amount_kurus, min(x.at, until)) for x in item.settlements.all() if x.means not in _NEVER_OWED]
        by_operator = item.side == Side.RECEIVABLE
        found = interest(
            parts=[*sorted(parts, key=lambda part: part.at), Part(item.outstanding_kurus, until)],
            due_at=item.due_at or until,
            is_advance=item.kind == ItemKind.ADVANCE,
            by_operator=by_operator,
            rules=rules,
        )
        if new := found.amount_kurus - sum(line.amount_kurus for line in item.interest_lines.all()):
            yield Accrual(item, by_operator, found.amount_kurus, new, found.formula)
