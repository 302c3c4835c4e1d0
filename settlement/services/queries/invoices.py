"""Ancillary service invoices, which only the provider and the system operator read."""

from datetime import date

from django.db.models import Case, Exists, F, OuterRef, QuerySet, Value, When

from mms.core import clock, rulebook
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.parameters import Rules
from mms.core.text import msg
from settlement.billing.rules.invoices import rules_day
from settlement.defaults.rules.interest import Interest, Part, interest
from settlement.services.models import PaymentNotice, ServiceInvoice
from settlement.services.queries import notices
from settlement.services.rules import deadlines
from settlement.services.rules.invoices import InvoiceKind, InvoiceStatus
from settlement.statements.rules.items import RunKind

PARTIES = (Role.PARTICIPANT, Role.SYSTEM_OPERATOR)


def invoices(*, actor: Actor) -> QuerySet[ServiceInvoice]:
    actor.require(*PARTIES)
    found = ServiceInvoice.objects.select_related("item", "notice__run", "notice__participant").order_by("-id")
    return found.filter(notice__participant_id=actor.require_participant()) if actor.role is Role.PARTICIPANT else found


def invoice(*, actor: Actor, number: str) -> ServiceInvoice:
    if number.isprintable() and (found := invoices(actor=actor).filter(number=number).first()):
        return found
    raise not_found(msg("There is no invoice {number}.", number=number[:32]))


def awaiting_invoice(*, actor: Actor) -> QuerySet[PaymentNotice]:
    """Final notices whose payments the provider has still to invoice."""
    actor.require(*PARTIES)
    sent = ServiceInvoice.objects.filter(notice=OuterRef("pk"), kind=InvoiceKind.SERVICES, returned_at=None)
    return notices.notices(actor=actor).filter(~Exists(sent), run__kind=RunKind.FINAL, receivable_kurus__gt=0)


def rules_of(notice: PaymentNotice) -> Rules:
    return rulebook.on(rules_day(notice.run.month))


def last_challenge_day(of: ServiceInvoice) -> date:
    return deadlines.last_challenge_day(of.notified_on, rules_of(of.notice))


def accrued_interest(of: ServiceInvoice) -> Interest | None:
    """ASR 62(5), up to now. Interest bears none itself."""
    item = of.item
    if item is None or item.due_at is None or of.returned_at or of.kind == InvoiceKind.INTEREST:
        return None
    parts = [Part(row.amount_kurus, row.at) for row in item.settlements.order_by("at", "id")]
    parts.append(Part(item.outstanding_kurus, clock.now()))
    # The ASR has none of the minimums that DUY sets for participants, so both parties count as an operator does.
    found = interest(parts=parts, due_at=item.due_at, is_advance=False, by_operator=True, rules=rules_of(of.notice))
    return found if found.amount_kurus else None


def with_status(rows: QuerySet[ServiceInvoice]) -> QuerySet[ServiceInvoice]:
    """`ServiceInvoice.status` and its total, for the database to filter and sort a long list by."""
    return rows.annotate(
        total=F("before_tax_kurus") + F("vat_kurus"),
        state=Case(
            When(returned_at__isnull=False, then=Value(InvoiceStatus.RETURNED.value)),
            When(item__outstanding_kurus=0, then=Value(InvoiceStatus.PAID.value)),
            When(item__due_at__lt=clock.now(), then=Value(InvoiceStatus.OVERDUE.value)),
            default=Value(InvoiceStatus.OPEN.value),
        ),
    )
