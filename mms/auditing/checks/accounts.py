"""Every account of the ledger, worked out again from the documents without reading a posting. A debit is positive."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from django.db.models import F, QuerySet, Sum

from mms.auditing.checks.ledger import name_of
from mms.auditing.examination import Examination
from mms.core.text import msg
from settlement.billing.models import AdvanceNotice, Invoice, InvoiceLine, ItemSettlement, OpenItem, Posting
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import Counterparty, ItemKind, Means
from settlement.collateral.models import Lodging
from settlement.collateral.rules.assets import Asset
from settlement.defaults.models import InterestInvoice
from settlement.payments.models import Payout, Receipt
from settlement.payments.rules.transfers import PayoutStatus, ReceiptStatus
from settlement.services.models import ServiceInvoice
from settlement.services.rules.invoices import InvoiceKind
from settlement.statements.models import PassThrough
from settlement.statements.rules.items import FEES, Item

_MARKET, _SYSTEM = Counterparty.MARKET_OPERATOR, Counterparty.SYSTEM_OPERATOR

_Entries = Iterator[tuple[Account, int | None, int]]
"""An account, the participant for whom it is kept, and kuruş."""


def examine(exam: Examination) -> None:
    for books, sources in (
        (_MARKET, (_owed(_MARKET), _invoiced(), _banked(), _lodged(), _defaulted())),
        (_SYSTEM, (_owed(_SYSTEM), _services())),
    ):
        expected: Counter[tuple[str, int | None]] = Counter()
        for source in sources:
            for account, whose, kurus in source:
                expected[account, whose] += kurus
        postings = Posting.objects.filter(transaction__books=books)
        posted = {(name, whose): kurus for name, whose, kurus in _sums(postings, "account", "participant_id")}
        used = posted.keys() | {key for key, kurus in expected.items() if kurus}
        for name, whose in sorted(used, key=lambda key: (key[0], key[1] or 0)):
            exam.examined += 1
            label = Account(name).label
            place = (
                msg("{books}, {account}", books=name_of(books), account=label)
                if whose is None
                else msg("{books}, {account}, {code}", books=name_of(books), account=label, code=exam.code(whose))
            )
            cause = msg("The balance is {found}, but the documents give {expected}.")
            exam.compare(place, posted.get((name, whose), 0), expected[name, whose], cause)


def _sums(found: QuerySet[Any], *keys: str, of: str = "amount_kurus") -> list[tuple[Any, ...]]:
    return [(*row[:-1], int(row[-1])) for row in found.order_by().values_list(*keys).annotate(total=Sum(of))]


def _total(found: QuerySet[Any], of: str = "amount_kurus") -> int:
    return int(found.aggregate(total=Sum(of, default=0))["total"])


def _owed(books: Counterparty) -> _Entries:
    items = OpenItem.objects.filter(counterparty=books)
    for side, whose, kurus in _sums(items, "side", "participant_id", of="outstanding_kurus"):
        if side == Side.PAYABLE:
            yield Account.DUE_FROM_PARTICIPANTS, whose, kurus
        else:
            yield Account.DUE_TO_PARTICIPANTS, whose, -kurus


def _invoiced() -> _Entries:
    advanced = AdvanceNotice.objects.annotate(net=F("receivable_kurus") - F("payable_kurus"))
    invoices = Invoice.objects.annotate(net=F("payable_advances_kurus") - F("receivable_advances_kurus"))
    for whose, kurus in (*_sums(advanced, "participant_id", of="net"), *_sums(invoices, "participant_id", of="net")):
        yield Account.ADVANCES, whose, kurus
    yield Account.VAT_CHARGED, None, -_total(Invoice.objects.all(), "payable_vat_kurus")
    yield Account.VAT_DEDUCTIBLE, None, _total(Invoice.objects.all(), "receivable_vat_kurus")
    for item, side, kurus in _sums(InvoiceLine.objects.all(), "item", "side"):
        account = Account.FEE_INCOME if item in FEES else Account.CLEARING
        yield account, None, kurus if side == Side.RECEIVABLE else -kurus


def _banked() -> _Entries:
    paid = Payout.objects.filter(status=PayoutStatus.PAID)
    settled = ItemSettlement.objects.filter(item__counterparty=_MARKET, item__side=Side.PAYABLE)
    yield Account.BANK, None, _total(Receipt.objects.all()) - _total(paid)
    yield Account.BANK, None, _total(settled.filter(means=Means.COLLATERAL))
    unplaced = Receipt.objects.exclude(status=ReceiptStatus.CREDITED)
    yield Account.UNIDENTIFIED_RECEIPTS, None, _total(paid.filter(item=None)) - _total(unplaced)
    for whose, kurus in _sums(Receipt.objects.filter(status=ReceiptStatus.CREDITED), "participant_id"):
        yield Account.OVERPAYMENTS, whose, -kurus
    spent = settled.filter(means__in=(Means.PAYMENT, Means.OVERPAYMENT))
    refunds = OpenItem.objects.filter(counterparty=_MARKET, kind=ItemKind.REFUND, side=Side.RECEIVABLE)
    asked_back = refunds.exclude(document__in=Invoice.objects.values("number"))
    for whose, kurus in (*_sums(spent, "item__participant_id"), *_sums(asked_back, "participant_id")):
        yield Account.OVERPAYMENTS, whose, kurus


def _lodged() -> _Entries:
    for whose, kurus in _sums(Lodging.objects.filter(asset=Asset.CASH_TRY), "participant_id", of="amount_cents"):
        yield Account.COLLATERAL_BANK, None, kurus
        yield Account.CASH_COLLATERAL, whose, -kurus


def _defaulted() -> _Entries:
    yield Account.INTEREST_CHARGED, None, -_total(InterestInvoice.objects.filter(by_operator=False))
    yield Account.INTEREST_OWED, None, _total(InterestInvoice.objects.filter(by_operator=True))
    for item, kurus in _sums(PassThrough.objects.all(), "item"):
        yield Account.INTEREST_CHARGED if item == Item.DEFAULT_INTEREST else Account.LOSSES_TO_SHARE, None, kurus
        yield Account.CLEARING, None, -kurus


def _services() -> _Entries:
    standing = ServiceInvoice.objects.filter(returned_at=None)
    for kind, side, kurus in _sums(standing, "kind", "side", of="before_tax_kurus"):
        is_interest = kind == InvoiceKind.INTEREST
        if side == Side.PAYABLE:
            yield Account.INTEREST_CHARGED if is_interest else Account.NON_FULFILMENT_FEES, None, -kurus
        else:
            yield Account.INTEREST_PAID if is_interest else Account.ANCILLARY_COST, None, kurus
    yield Account.VAT_CHARGED, None, -_total(standing.filter(side=Side.PAYABLE), "vat_kurus")
    yield Account.VAT_DEDUCTIBLE, None, _total(standing.filter(side=Side.RECEIVABLE), "vat_kurus")
    for side, kurus in _sums(
        ItemSettlement.objects.filter(item__counterparty=_SYSTEM, means=Means.PAYMENT), "item__side"
    ):
        yield Account.BANK, None, kurus if side == Side.PAYABLE else -kurus
