"""The one way to raise and settle open items. Both post to the ledger, within the caller's transaction."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db.models import OuterRef, Subquery

from mms.core import clock
from mms.core.errors import refusal
from mms.core.quantities import lira
from mms.core.text import msg
from settlement.billing.models import ItemSettlement, OpenItem
from settlement.billing.operations import ledger
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import Counterparty, ItemKind, Means, postings


@dataclass(frozen=True, kw_only=True)
class NewItem:
    """`against` takes the other half of the posting. It is None only if the caller posts the whole document."""

    participant_id: int
    side: Side
    kind: ItemKind
    reference: str
    amount_kurus: int
    due_at: datetime | None
    against: Account | None
    document: str = ""
    counterparty: Counterparty = Counterparty.MARKET_OPERATOR


@dataclass(frozen=True, kw_only=True)
class Settling:
    """`against` is where the money comes from or goes to, such as the bank. None is as for `NewItem`."""

    item_id: int
    amount_kurus: int
    means: Means
    source: str
    against: Account | None
    at: datetime | None = None


def create(items: Sequence[NewItem]) -> list[OpenItem]:
    now = clock.now()
    rows = OpenItem.objects.bulk_create(
        OpenItem(
            participant_id=item.participant_id,
            counterparty=item.counterparty,
            side=item.side,
            kind=item.kind,
            reference=item.reference,
            document=item.document or item.reference,
            amount_kurus=item.amount_kurus,
            outstanding_kurus=item.amount_kurus,
            notified_at=now,
            due_at=item.due_at,
        )
        for item in items
    )
    ledger.post(
        [
            ledger.Entry(
                x.kind, x.reference, x.participant_id, postings(x.side, x.amount_kurus, x.against), x.counterparty
            )
            for x in items
            if x.against
        ]
    )
    return rows


def settle(settlings: Sequence[Settling]) -> list[ItemSettlement]:
    """Locks the items, and refuses more than is outstanding. To decide amounts safely, lock them when you read."""
    if not settlings:
        return []
    now = clock.now()
    locked = OpenItem.objects.select_for_update().filter(pk__in={x.item_id for x in settlings}).order_by("id")
    items = {item.pk: item for item in locked}
    for settling in settlings:
        item = items[settling.item_id]
        if settling.amount_kurus > item.outstanding_kurus:
            left = lira(item.outstanding_kurus)
            raise refusal(msg("Only {amount} of {reference} is outstanding.", amount=left, reference=item.reference))
        item.outstanding_kurus -= settling.amount_kurus
    OpenItem.objects.filter(pk__in=[key for key, x in items.items() if not x.outstanding_kurus]).update(
        outstanding_kurus=0
    )
    OpenItem.objects.bulk_update([x for x in items.values() if x.outstanding_kurus], ["outstanding_kurus"])
    rows = ItemSettlement.objects.bulk_create(
        ItemSettlement(
            item=items[x.item_id], means=x.means, source=x.source, amount_kurus=x.amount_kurus, at=x.at or now
        )
        for x in settlings
    )
    latest = ItemSettlement.objects.filter(item=OuterRef("pk")).order_by("-at").values("at")[:1]
    OpenItem.objects.filter(pk__in=items).update(last_settled_at=Subquery(latest))
    ledger.post(
        [
            ledger.Entry(
                row.means,
                f"{row.item.reference}/{row.pk}",
                row.item.participant_id,
                postings(Side(row.item.side), -row.amount_kurus, settling.against),
                Counterparty(row.item.counterparty),
            )
            for row, settling in zip(rows, settlings, strict=True)
            if settling.against
        ]
    )
    return rows


def mark_shared_out(item_id: int) -> None:
    """DUY 132/E(4)(e): the debt stays open, but whatever settles it from now on is owed to those who bore it."""
    OpenItem.objects.filter(pk=item_id).update(is_shared_out=True)
