"""The tables and buttons that several pages show."""

from collections.abc import Sequence
from datetime import date

from django.db.models import QuerySet

from markets.bilateral.models import ContractVersion, Notification
from markets.bilateral.queries import contracts
from markets.bilateral.rules.kinds import Status
from mms.core import web
from mms.core.actors import Actor, Duty
from mms.core.text import Message, msg
from mms.core.web import Column

TONES: dict[str, web.Tone] = {
    Status.PENDING: "warn",
    Status.CONFIRMED: "good",
    Status.DECLINED: "bad",
    Status.LAPSED: "bad",
    Status.ANNULLED: "bad",
}


def entry_buttons(actor: Actor, day: date | None = None) -> web.Buttons | None:
    """A new contract starts on `day`, or on the first day whose gate is still open."""
    if Duty.TRADE not in actor.duties:
        return None
    return web.Buttons(
        web.Link(msg("New contract"), web.url("bilateral:notify", day=day and max(day, contracts.next_open_day()))),
        web.Link(msg("Upload a file"), web.url("bilateral:upload")),
    )


def versions(title: Message, rows: QuerySet[ContractVersion], *, empty: Message | str = "") -> web.Table:
    columns = [
        Column("day", msg("Day"), link=lambda row: web.url("bilateral:contract", row.pk)),
        Column("seller.code", msg("Seller"), search=True),
        Column("buyer.code", msg("Buyer"), search=True),
        Column("status", msg("Status"), choices=Status, tones=TONES),
        Column("total_lots", msg("Volume"), "volume"),
        Column("zone.code", msg("Zone")),
        Column("version", msg("Version"), "number"),
        Column("notification.notifier.code", msg("Notified by")),
        Column("decided_at", msg("Answered at")),
    ]
    return web.Table(title, rows, columns, empty=empty)


def notifications(
    title: Message, rows: QuerySet[Notification], *, empty: Message | str = "", actions: Sequence[web.RowAction] = ()
) -> web.Table:
    columns = [
        Column("id", msg("Number"), link=lambda row: web.url("bilateral:notification", row.pk)),
        Column("seller.code", msg("Seller"), search=True),
        Column("buyer.code", msg("Buyer"), search=True),
        Column(state, msg("Status")),
        Column("first_day", msg("First day")),
        Column("last_day", msg("Last day")),
        Column("total_lots", msg("Volume"), "volume"),
        Column("notifier.code", msg("Notified by")),
    ]
    return web.Table(title, rows, columns, actions=actions, empty=empty)


def state(row: Notification) -> web.Badge:
    if row.pending_days:
        return web.Badge(Status.PENDING.label if row.total_lots else msg("Cancellation to confirm"), "warn")
    if row.confirmed_days == row.day_count:
        return web.Badge(Status.CONFIRMED.label if row.total_lots else Status.CANCELLED.label, "good")
    if row.confirmed_days:
        return web.Badge(msg("{count} of {total} days hold", count=row.confirmed_days, total=row.day_count), "info")
    return web.Badge(msg("Not in force"))
