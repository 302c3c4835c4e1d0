"""Reads of drafts, invoices and the ledger. A participant sees its own invoices, and the market operator all."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum

from django.db.models import F, Q, QuerySet, Sum

from mms.core import calendar, rulebook
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import Message, msg
from registration.models import Participant
from settlement.billing.models import CreditorInvoice, Hold, Invoice, Issuer, OpenItem, Posting
from settlement.billing.queries.advances import advances_to_deduct
from settlement.billing.rules import invoices as invoice_rules
from settlement.billing.rules.accounts import MARKET_OPERATOR_ACCOUNTS, SYSTEM_OPERATOR_ACCOUNTS, Account
from settlement.billing.rules.invoices import Amounts, DocumentKind, Side
from settlement.billing.rules.open_items import Counterparty
from settlement.statements import queries as statements
from settlement.statements.models import Line, SettlementRun, Statement
from settlement.statements.rules.items import Item


class DraftStatus(StrEnum):
    DRAFT = "draft"
    HELD = "held"
    ISSUED = "issued"

    @property
    def label(self) -> Message:
        return {"draft": msg("Draft"), "held": msg("On hold"), "issued": msg("Issued")}[self]


@dataclass(frozen=True)
class Draft:
    """A participant's invoice for a month: as it would be issued now, or as it was."""

    participant: Participant
    month: date
    run: SettlementRun
    revision: int
    amounts: Amounts
    hold: Hold | None
    invoice: Invoice | None

    @property
    def status(self) -> DraftStatus:
        return DraftStatus.ISSUED if self.invoice else DraftStatus.HELD if self.hold else DraftStatus.DRAFT


@dataclass(frozen=True)
class Review:
    """A draft beside the same participant's amounts of the month before, if it had any."""

    draft: Draft
    previous: Amounts | None

    @property
    def change_kurus(self) -> int | None:
        return self.draft.amounts.net_kurus - self.previous.net_kurus if self.previous else None


@dataclass(frozen=True)
class Balance:
    account: Account
    debit_kurus: int
    credit_kurus: int

    @property
    def balance_kurus(self) -> int:
        return self.debit_kurus - self.credit_kurus


def current_issuer() -> Issuer | None:
    return Issuer.objects.order_by("id").last()


def month_drafts(month: date) -> list[Draft]:
    """By participant code, from the latest final statements. Not scoped: this is for operations."""
    if (run := statements.final_run(month)) is None:
        return []
    items, volumes, rules = statements.lines(run), _volumes(run), rulebook.on(invoice_rules.rules_day(month))
    holds = {hold.participant_id: hold for hold in Hold.objects.filter(month=month, released_at=None)}
    latest = {i.participant_id: i for i in _documents().filter(month=month, kind=DocumentKind.INVOICE).order_by("id")}
    advances, drafts = advances_to_deduct(month), []
    for participant in Participant.objects.filter(pk__in={*items, *latest, *advances}).order_by("code"):
        key, last = participant.pk, latest.get(participant.pk)
        if last and last.is_in_force:
            drafts.append(Draft(participant, month, run, last.revision, last.amounts, None, last))
        else:
            amounts = invoice_rules.amounts(
                items_kurus=items.get(key, {}),
                volumes_wh=volumes[key],
                rules=rules,
                advances_kurus=advances.get(key, (0, 0)),
            )
            revision = last.revision + 1 if last else 1
            drafts.append(Draft(participant, month, run, revision, amounts, holds.get(key), None))
    return drafts


def draft(*, actor: Actor, month: date, participant: str) -> Draft:
    actor.require(Role.MARKET_OPERATOR)
    for found in month_drafts(month):
        if found.participant.code == participant:
            return found
    raise not_found(
        msg("{code} has no final statement to invoice for {month}.", code=participant, month=f"{month:%Y-%m}")
    )


def reviews(*, actor: Actor, month: date) -> list[Review]:
    actor.require(Role.MARKET_OPERATOR)
    before = {earlier.participant.pk: earlier.amounts for earlier in month_drafts(calendar.add_months(month, -1))}
    return [Review(found, before.get(found.participant.pk)) for found in month_drafts(month)]


def review(*, actor: Actor, month: date, participant: str) -> Review:
    found = draft(actor=actor, month=month, participant=participant)
    before = (d.amounts for d in month_drafts(calendar.add_months(month, -1)) if d.participant == found.participant)
    return Review(found, next(before, None))


def open_holds(*, actor: Actor) -> QuerySet[Hold]:
    actor.require(Role.MARKET_OPERATOR)
    return Hold.objects.filter(released_at=None).select_related("participant").order_by("month", "participant__code")


def invoices(*, actor: Actor, month: date | None = None) -> QuerySet[Invoice]:
    """Invoices and cancellations, newest first, with each side's total and the net for sorting."""
    actor.require(Role.PARTICIPANT, Role.MARKET_OPERATOR)
    found = _documents().annotate(
        payable_total_kurus=F("payable_kurus") + F("payable_vat_kurus"),
        receivable_total_kurus=F("receivable_kurus") + F("receivable_vat_kurus"),
        net_kurus=F("receivable_total_kurus") - F("payable_total_kurus"),
    )
    if actor.role is Role.PARTICIPANT:
        found = found.filter(participant_id=actor.require_participant())
    return (found.filter(month=month) if month else found).order_by("-id")


def invoice(*, actor: Actor, number: str) -> Invoice:
    visible = invoices(actor=actor)
    if number.isalnum() and (found := visible.filter(number=number).first()):
        return found
    raise not_found(msg("There is no invoice {number}.", number=number))


def invoice_items(invoice: Invoice) -> QuerySet[OpenItem]:
    return OpenItem.objects.filter(document=invoice.number).order_by("id")


def creditor_invoices(*, actor: Actor) -> QuerySet[CreditorInvoice]:
    visible = invoices(actor=actor).values("pk")
    return CreditorInvoice.objects.filter(invoice__in=visible).select_related("invoice__participant").order_by("-id")


def awaiting_creditor(*, actor: Actor) -> QuerySet[Invoice]:
    """Invoices in force whose receivable side the participant has yet to invoice."""
    answered = CreditorInvoice.objects.filter(returned_at=None).values("invoice_id")
    owed = invoices(actor=actor).filter(kind=DocumentKind.INVOICE, cancellation=None, receivable_kurus__gt=0)
    return owed.exclude(pk__in=answered)


def statement_id(invoice: Invoice) -> int:
    """The final statement that the invoice was drawn from."""
    return Statement.objects.get(run_id=invoice.run_id, participant_id=invoice.participant_id).pk


def last_objection_day(invoice: Invoice) -> date:
    rules = rulebook.on(invoice_rules.rules_day(invoice.month))
    return invoice_rules.last_objection_day(issued_on=invoice.issued_on, rules=rules)


def postings(*, actor: Actor) -> QuerySet[Posting]:
    """Each operator reads its own books."""
    actor.require(Role.MARKET_OPERATOR, Role.SYSTEM_OPERATOR)
    own = Posting.objects.filter(transaction__books=Counterparty(actor.role))
    return own.select_related("transaction", "participant").order_by("-transaction_id", "id")


def trial_balance(*, actor: Actor) -> list[Balance]:
    sums = postings(actor=actor).order_by().values_list("account")
    totals = sums.annotate(
        debit=Sum("amount_kurus", filter=Q(amount_kurus__gt=0), default=0),
        credit=Sum("amount_kurus", filter=Q(amount_kurus__lt=0), default=0),
    )
    found = {account: (int(debit), -int(credit)) for account, debit, credit in totals}
    chart = MARKET_OPERATOR_ACCOUNTS if actor.role is Role.MARKET_OPERATOR else SYSTEM_OPERATOR_ACCOUNTS
    return [Balance(account, *found.get(account, (0, 0))) for account in chart]


def outstanding(
    *,
    participant_id: int | None = None,
    side: Side | None = None,
    due_by: datetime | None = None,
    counterparty: Counterparty = Counterparty.MARKET_OPERATOR,
) -> QuerySet[OpenItem]:
    """Items not yet settled in full, the earliest due first. Not scoped: this is for operations."""
    wanted = {"participant_id": participant_id, "side": side, "due_at__lte": due_by}
    given = {name: value for name, value in wanted.items() if value is not None}
    return OpenItem.objects.filter(outstanding_kurus__gt=0, counterparty=counterparty, **given).order_by("due_at", "id")


def _documents() -> QuerySet[Invoice]:
    related = ("participant", "issuer", "cancels", "cancellation")
    return Invoice.objects.select_related(*related).prefetch_related("lines")


def _volumes(run: SettlementRun) -> dict[int, dict[Item, int]]:
    found: dict[int, dict[Item, int]] = defaultdict(dict)
    lines = Line.objects.filter(statement__run=run).values_list("statement__participant_id", "item")
    for participant_id, item, volume in lines.annotate(volume=Sum("volume_wh")):
        found[participant_id][Item(item)] = int(volume)
    return found
