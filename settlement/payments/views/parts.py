"""Blocks that several pages of payments show."""

from datetime import datetime

from django.db.models import QuerySet

from mms.core import clock, web
from mms.core.actors import Actor, Role
from mms.core.quantities import lira
from mms.core.text import Message, msg
from mms.core.web import Column
from settlement.billing.models import OpenItem
from settlement.billing.rules.open_items import ItemKind
from settlement.payments.queries.positions import Due, Position

_TABS = (
    (msg("Overview"), "payments:position", (Role.PARTICIPANT,)),
    (msg("Exposures"), "payments:exposures", (Role.MARKET_OPERATOR,)),
    (msg("Amounts due"), "payments:due", (Role.MARKET_OPERATOR, Role.BANK)),
    (msg("Receipts"), "payments:receipts", (Role.PARTICIPANT, Role.MARKET_OPERATOR, Role.BANK)),
    (msg("Payouts"), "payments:payouts", (Role.PARTICIPANT, Role.MARKET_OPERATOR, Role.BANK)),
    (msg("Account statement"), "payments:statement", (Role.PARTICIPANT, Role.MARKET_OPERATOR)),
    (msg("Trial balance"), "billing:ledger", (Role.MARKET_OPERATOR,)),
)


def tabs(actor: Actor) -> web.Tabs:
    return web.Tabs(*(web.Link(label, web.url(page)) for label, page, roles in _TABS if actor.role in roles))


def whose(actor: Actor) -> list[Column]:
    return [] if actor.role is Role.PARTICIPANT else [Column("participant.code", msg("Participant"), search=True)]


def position_tiles(position: Position, *, link: str = "") -> web.Tiles:
    cover = position.cover
    return web.Tiles(
        _due_tile(msg("You owe"), position.payable, link),
        _due_tile(msg("You are owed"), position.receivable, link),
        web.Tile(
            msg("Collateral"),
            msg("Not enough") if cover.is_short else msg("Enough"),
            note=msg("Short by {amount}", amount=lira(cover.shortfall_kurus))
            if cover.is_short
            else msg(
                "{held} counts, {needed} required", held=lira(cover.counted_kurus), needed=lira(cover.required_kurus)
            ),
            tone="bad" if cover.is_short else "good",
            link=web.url("collateral:holdings"),
        ),
    )


def items_table(title: Message, items: QuerySet[OpenItem], *, empty: Message, first: list[Column]) -> web.Table:
    now = clock.now()
    return web.Table(
        title,
        items,
        [
            *first,
            Column("due_at", msg("Due")),
            Column("outstanding_kurus", msg("Outstanding"), "lira", total=True),
            Column(lambda item: _status(item, now), msg("Status")),
            Column("reference", msg("Reference"), search=True),
            Column("kind", msg("Kind"), choices=ItemKind),
            Column("amount_kurus", msg("Full amount"), "lira", total=True),
        ],
        empty=empty,
    )


def _status(item: OpenItem, now: datetime) -> web.Badge:
    if item.due_at is None:
        return web.Badge(msg("Awaits the creditor's invoice"), "warn")
    if item.due_at < now:
        return web.Badge(msg("Overdue"), "bad")
    return web.Badge(msg("Partly settled") if item.outstanding_kurus < item.amount_kurus else msg("Open"), "info")


def _due_tile(label: Message, due: Due, link: str) -> web.Tile:
    total = lira(due.total_kurus)
    if due.overdue_kurus:
        return web.Tile(
            label, total, note=msg("{amount} is overdue", amount=lira(due.overdue_kurus)), tone="bad", link=link
        )
    if due.first_due_at:
        note = msg("First due: {time}", time=due.first_due_at)
        return web.Tile(label, total, note=note, link=link)
    return web.Tile(label, total, link=link)
