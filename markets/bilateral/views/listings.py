"""The tables that several pages show."""

from collections.abc import Sequence

from django.db.models import QuerySet

from markets.bilateral.models import ContractVersion, Notification
from markets.bilateral.rules.kinds import Status
from mms.core import web
from mms.core.text import Message, msg
from mms.core.web import Column

TONES: dict[str, web.Tone] = {
    Status.PENDING: "warn",
    Status.CONFIRMED: "good",
    Status.DECLINED: "bad",
    Status.LAPSED: "bad",
    Status.ANNULLED: "bad",
}


def versions(title: Message, rows: QuerySet[ContractVersion], *, empty: Message | str = "") -> web.Table:
    columns = [
        Column("day", msg("Day"), link=lambda row: web.url("bilateral:contract", row.pk)),
        Column("seller.code", msg("Seller"), search=True),
        Column("buyer.code", msg("Buyer"), search=True),
        Column("zone.code", msg("Zone")),
        Column("version", msg("Version"), "number"),
        Column("total_lots", msg("Volume"), "volume"),
        Column("status", msg("Status"), choices=Status, tones=TONES),
        Column("notification.notifier.code", msg("Notified by")),
        Column("decided_at", msg("Answered")),
    ]
    return web.Table(title, rows, columns, empty=empty)


def notifications(
    title: Message, rows: QuerySet[Notification], *, empty: Message, actions: Sequence[web.RowAction] = ()
) -> web.Table:
    columns = [
        Column("id", msg("Number"), link=lambda row: web.url("bilateral:notification", row.pk)),
        Column("seller.code", msg("Seller"), search=True),
        Column("buyer.code", msg("Buyer"), search=True),
        Column("first_day", msg("First day")),
        Column("last_day", msg("Last day")),
        Column("total_lots", msg("Volume"), "volume"),
        Column(_state, msg("Status")),
        Column("notifier.code", msg("Notified by")),
    ]
    return web.Table(title, rows, columns, actions=actions, empty=empty)


def _state(row: Notification) -> web.Badge:
    if row.pending_days:
        return web.Badge(Status.PENDING.label if row.total_lots else msg("Cancellation to confirm"), "warn")
    if row.confirmed_days == row.day_count:
        return web.Badge(Status.CONFIRMED.label if row.total_lots else Status.CANCELLED.label, "good")
    if row.confirmed_days:
        return web.Badge(msg("{count} of {total} days hold", count=row.confirmed_days, total=row.day_count), "info")
    return web.Badge(msg("Not in force"))
