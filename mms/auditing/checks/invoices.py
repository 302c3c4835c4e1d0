"""Invoices against their statements, advances, postings and open items; cancellations against their invoices."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import date

from django.db.models import Sum

from mms.auditing.examination import Examination
from mms.core import text
from mms.core.text import Message, msg
from settlement.billing.models import Hold, Invoice, OpenItem, Posting
from settlement.billing.queries.advances import advances_to_deduct
from settlement.billing.rules import accounts
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Amounts, DocumentKind, Side, vat_kurus
from settlement.billing.rules.open_items import ItemKind
from settlement.statements.queries import results
from settlement.statements.rules.items import Item


def examine(exam: Examination) -> None:
    months = Invoice.objects.filter(exam.period.documents("month", "issued_at")).values_list("month", flat=True)
    for month in months.order_by("month").distinct():
        place = msg("Invoices for {month}", month=text.month(month))
        with exam.reading(place):
            _examine_month(exam, place, month)


def _examine_month(exam: Examination, of_month: Message, month: date) -> None:
    documents = {row.pk: row for row in Invoice.objects.filter(month=month).prefetch_related("lines").order_by("id")}
    run, advanced = results.final_run(month), advances_to_deduct(month)
    stated = results.lines(run) if run else {}
    posted, raised = _postings(month), _open_items(month)
    for document in documents.values():
        exam.examined += 1
        place, amounts = msg("Invoice {number}", number=document.number), document.amounts
        if document.kind == DocumentKind.CANCELLATION:
            if not _mirrors(document, documents.get(document.cancels_id or 0)):
                exam.find(place, msg("It is not the mirror image of the invoice that it cancels."))
            _examine_postings(exam, place, posted[document.number], accounts.cancellation_postings(amounts))
            continue
        if run is None or document.run_id != run.pk:
            exam.find(place, msg("It was not drawn from the month's last final statements."))
        _examine_lines(exam, place, amounts, stated.get(document.participant_id, {}))
        _examine_totals(exam, place, amounts, advanced.get(document.participant_id, (0, 0)))
        _examine_postings(exam, place, posted[document.number], accounts.postings(amounts))
        for side, kurus in amounts.due_kurus.items():
            cause = msg("Its open item is for {found}, but it leaves {expected}.")
            exam.compare(place, raised.get((document.number, side), 0), kurus, cause)
    _examine_coverage(exam, of_month, month, list(documents.values()), stated)


def _postings(month: date) -> dict[str, dict[str, int]]:
    numbers = Invoice.objects.filter(month=month).values("number")
    postings = Posting.objects.filter(transaction__kind__in=list(DocumentKind), transaction__reference__in=numbers)
    found: dict[str, dict[str, int]] = defaultdict(dict)
    for number, account, kurus in postings.values_list("transaction__reference", "account").annotate(
        Sum("amount_kurus")
    ):
        found[number][account] = int(kurus)
    return found


def _open_items(month: date) -> dict[tuple[str, str], int]:
    items = OpenItem.objects.filter(
        kind=ItemKind.INVOICE, document__in=Invoice.objects.filter(month=month).values("number")
    )
    sums = items.values_list("document", "side").annotate(Sum("amount_kurus"))
    return {(number, side): int(kurus) for number, side, kurus in sums}


def _mirrors(cancellation: Invoice, invoice: Invoice | None) -> bool:
    return (
        invoice is not None
        and (invoice.kind, invoice.participant_id) == (DocumentKind.INVOICE, cancellation.participant_id)
        and invoice.amounts.reversed() == cancellation.amounts
    )


def _examine_lines(exam: Examination, place: Message, amounts: Amounts, stated_kurus: Mapping[Item, int]) -> None:
    invoiced: Counter[Item] = Counter()
    for line in amounts.lines:
        invoiced[line.item] += line.amount_kurus if line.side is Side.RECEIVABLE else -line.amount_kurus
    for item in Item:
        cause = msg("{item}: {found} is invoiced, but the statement says {expected}.", item=item.label)
        exam.compare(place, invoiced[item], stated_kurus.get(item, 0), cause)


def _examine_totals(exam: Examination, place: Message, amounts: Amounts, advanced_kurus: tuple[int, int]) -> None:
    sides = ((Side.PAYABLE, amounts.payable), (Side.RECEIVABLE, amounts.receivable))
    for (side, totals), advanced in zip(sides, advanced_kurus, strict=True):
        own = msg("{place}, {side}", place=place, side=side.label)
        lines = sum(line.amount_kurus for line in amounts.lines if line.side is side)
        cause = msg("The total is {found}, but its lines add up to {expected}.")
        exam.compare(own, totals.before_tax_kurus, lines, cause)
        cause = msg("The VAT is {found}, but its rate gives {expected}.")
        exam.compare(own, totals.vat_kurus, vat_kurus(totals.before_tax_kurus, amounts.vat_percent), cause)
        cause = msg("{found} of advances is deducted, but {expected} was notified.")
        exam.compare(own, totals.advances_kurus, advanced, cause)


def _examine_postings(exam: Examination, place: Message, posted: Mapping[str, int], due: Mapping[Account, int]) -> None:
    for account in Account:
        cause = msg("{account}: {found} is posted, but the document gives {expected}.", account=account.label)
        exam.compare(place, posted.get(account, 0), due.get(account, 0), cause)


def _examine_coverage(
    exam: Examination, place: Message, month: date, documents: Sequence[Invoice], stated: Mapping[int, object]
) -> None:
    """Once a month is invoiced, each statement has one invoice in force, or its draft is on hold."""
    cancelled = {document.cancels_id for document in documents}
    in_force = Counter(x.participant_id for x in documents if x.kind == DocumentKind.INVOICE and x.pk not in cancelled)
    held = set(Hold.objects.filter(month=month, released_at=None).values_list("participant_id", flat=True))
    for whose in sorted(stated.keys() | in_force.keys()):
        own = msg("{place}, {code}", place=place, code=exam.code(whose))
        if in_force[whose] > 1:
            exam.find(own, msg("More than one invoice is in force."))
        elif not in_force[whose] and whose not in held:
            exam.find(own, msg("Its statement is neither invoiced nor on hold."))
