"""A month's invoices as they would be issued now, for the market operator's review."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from django.db.models import F, QuerySet, Sum

from mms.core import calendar, rulebook, text
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import Message, msg
from registration.models import Participant
from settlement.billing.models import Hold, Invoice
from settlement.billing.queries.advances import advances_to_deduct
from settlement.billing.queries.documents import all_documents
from settlement.billing.rules import invoices as invoice_rules
from settlement.billing.rules.invoices import Amounts, DocumentKind
from settlement.billing.rules.parameters import VAT_PERCENT
from settlement.statements import queries as statements
from settlement.statements.models import Line, SettlementRun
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
class DraftSummary:
    """A row of the month's list: a draft's totals with VAT, without its lines."""

    participant: str
    status: DraftStatus
    payable_kurus: int
    receivable_kurus: int
    previous_net_kurus: int | None

    @property
    def net_kurus(self) -> int:
        return self.receivable_kurus - self.payable_kurus

    @property
    def change_kurus(self) -> int | None:
        return None if self.previous_net_kurus is None else self.net_kurus - self.previous_net_kurus


def month_drafts(month: date, participant: str | None = None) -> list[Draft]:
    """By participant code, from the latest final statements. Not scoped: this is for operations."""
    if (run := statements.final_run(month)) is None:
        return []
    companies = Participant.objects.order_by("code")
    if participant is not None:
        companies = companies.filter(code=participant)
    items, volumes = _items(run, companies)
    rules, holds = rulebook.on(invoice_rules.rules_day(month)), _holds(month)
    issued = all_documents().filter(month=month, kind=DocumentKind.INVOICE, participant__in=companies)
    latest = {invoice.participant_id: invoice for invoice in issued.order_by("id")}
    advances, drafts = advances_to_deduct(month, companies), []
    for company in companies.filter(pk__in={*items, *latest, *advances}):
        key, last = company.pk, latest.get(company.pk)
        if last and last.is_in_force:
            drafts.append(Draft(company, month, run, last.revision, last.amounts, None, last))
        else:
            amounts = invoice_rules.amounts(
                items_kurus={item: items[key][item] for item in Item if item in items[key]},
                volumes_wh=volumes[key],
                rules=rules,
                advances_kurus=advances.get(key, (0, 0)),
            )
            revision = last.revision + 1 if last else 1
            drafts.append(Draft(company, month, run, revision, amounts, holds.get(key), None))
    return drafts


def draft(*, actor: Actor, month: date, participant: str) -> Draft:
    actor.require(Role.MARKET_OPERATOR)
    if participant.isprintable() and (found := month_drafts(month, participant)):
        return found[0]
    raise not_found(
        msg("{code} has no final statement to invoice for {month}.", code=participant, month=text.month(month))
    )


def reviews(*, actor: Actor, month: date) -> list[Review]:
    actor.require(Role.MARKET_OPERATOR)
    before = {earlier.participant.pk: earlier.amounts for earlier in month_drafts(calendar.add_months(month, -1))}
    return [Review(found, before.get(found.participant.pk)) for found in month_drafts(month)]


def review(*, actor: Actor, month: date, participant: str) -> Review:
    found = draft(actor=actor, month=month, participant=participant)
    before = month_drafts(calendar.add_months(month, -1), participant)
    return Review(found, before[0].amounts if before else None)


def draft_summaries(*, actor: Actor, month: date) -> list[DraftSummary]:
    """The same drafts as `reviews`, at a fraction of the cost."""
    actor.require(Role.MARKET_OPERATOR)
    totals, before = _totals(month), _totals(calendar.add_months(month, -1))
    previous = {key: receivable - payable for key, (_, payable, receivable) in before.items()}
    codes = Participant.objects.filter(pk__in=totals).order_by("code").values_list("pk", "code")
    return [DraftSummary(code, *totals[key], previous.get(key)) for key, code in codes]


def open_holds(*, actor: Actor) -> QuerySet[Hold]:
    actor.require(Role.MARKET_OPERATOR)
    return Hold.objects.filter(released_at=None).select_related("participant").order_by("month", "participant__code")


def _holds(month: date) -> dict[int, Hold]:
    return {hold.participant_id: hold for hold in Hold.objects.filter(month=month, released_at=None)}


def _items(
    run: SettlementRun, companies: QuerySet[Participant]
) -> tuple[dict[int, dict[Item, int]], dict[int, dict[Item, int]]]:
    """By participant id, the kuruş and the Wh of each item that has an amount, all zones together."""
    kurus: dict[int, dict[Item, int]] = defaultdict(dict)
    wh: dict[int, dict[Item, int]] = defaultdict(dict)
    lines = Line.objects.filter(statement__run=run, statement__participant__in=companies)
    sums = lines.values_list("statement__participant_id", "item").annotate(Sum("amount_kurus"), Sum("volume_wh"))
    for key, item, amount, volume in sums:
        if amount:
            kurus[key][Item(item)], wh[key][Item(item)] = int(amount), int(volume)
    return kurus, wh


def _totals(month: date) -> dict[int, tuple[DraftStatus, int, int]]:
    """By participant id, its draft's status, and its payable and its receivable total."""
    if (run := statements.final_run(month)) is None:
        return {}
    invoices = Invoice.objects.filter(month=month, kind=DocumentKind.INVOICE)
    in_force = invoices.filter(cancellation=None)
    sides = (F("payable_kurus") + F("payable_vat_kurus"), F("receivable_kurus") + F("receivable_vat_kurus"))
    found = {
        key: (DraftStatus.ISSUED, payable, receivable)
        for key, payable, receivable in in_force.values_list("participant_id", *sides)
    }
    waiting = Participant.objects.exclude(pk__in=in_force.values("participant_id"))
    payable, receivable = Counter[int](), Counter[int]()
    lines = Line.objects.filter(statement__run=run, statement__participant__in=waiting)
    for key, _, amount in lines.values_list("statement__participant_id", "item").annotate(Sum("amount_kurus")):
        if amount:
            (receivable if amount > 0 else payable)[key] += abs(int(amount))
    cancelled = invoices.filter(participant__in=waiting).values_list("participant_id", flat=True)
    percent, holds = rulebook.on(invoice_rules.rules_day(month))[VAT_PERCENT], _holds(month)
    for key in {*payable, *receivable, *cancelled, *advances_to_deduct(month, waiting)}:
        owes, is_owed = (side[key] + invoice_rules.vat_kurus(side[key], percent) for side in (payable, receivable))
        found[key] = (DraftStatus.HELD if key in holds else DraftStatus.DRAFT, owes, is_owed)
    return found
