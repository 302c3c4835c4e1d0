"""Daily advance notices, for the participant, the market operator and the bank."""

from datetime import date

from mms.core import calendar, clock, web
from mms.core.actors import Role
from mms.core.quantities import lira
from mms.core.text import msg
from mms.core.web import Column
from settlement.billing import queries
from settlement.billing.models import AdvanceNotice
from settlement.billing.rules.advances import Market


def _status(notice: AdvanceNotice) -> web.Badge:
    if notice.item and notice.item.outstanding_kurus:
        return web.Badge(msg("Open"), "warn")
    return web.Badge(msg("Settled"), "good")


class Advances(web.Page):
    roles = queries.ADVANCE_READERS
    title, picker = msg("Advances"), "month"

    def default_date(self) -> date:
        days = queries.advance_notices(actor=self.actor).order_by("-day").values_list("day", flat=True)
        return days.first() or clock.today()

    def blocks(self) -> web.Blocks:
        self.subtitle = msg("Day-ahead and intraday trades, without VAT. A positive net is owed to the participant.")
        owner = Column("participant.code", msg("Participant"), search=True)
        yield web.Table(
            msg("Advance notices"),
            queries.advance_notices(actor=self.actor, month=self.month),
            [
                Column("number", msg("Number"), search=True, link=lambda row: web.url("billing:advance", row.number)),
                *([] if self.actor.role is Role.PARTICIPANT else [owner]),
                Column(lambda row: row.net_kurus, msg("Net"), "lira"),
                Column(_status, msg("Status")),
                Column(lambda row: row.item and row.item.due_at, msg("Due")),
                Column("day", msg("Day")),
                Column("payable_kurus", msg("Payable"), "lira", total=True),
                Column("receivable_kurus", msg("Receivable"), "lira", total=True),
            ],
            empty=msg("No advance notices in this month. They follow each day's auction."),
        )


class AdvancePage(web.Page):
    roles = queries.ADVANCE_READERS
    title = msg("Advance notice")

    def blocks(self) -> web.Blocks:
        notice = queries.advance_notice(actor=self.actor, number=self.kwargs["number"])
        self.title, self.subtitle = msg("Advance notice {number}", number=notice.number), notice.participant.name
        net = msg("Net, owed to the participant") if notice.net_kurus > 0 else msg("Net, owed by the participant")
        yield web.Tiles(
            web.Tile(net, lira(abs(notice.net_kurus))),
            web.Tile(msg("Outstanding"), lira(notice.item.outstanding_kurus if notice.item else 0)),
        )
        yield web.Facts(
            msg("Payment"),
            [
                (msg("Status"), _status(notice)),
                (msg("Notified"), notice.notified_at),
                (msg("Due"), notice.item and notice.item.due_at),
                (msg("Payment reference"), notice.number),
            ],
        )
        totals = [
            Column("market", msg("Market"), choices=Market),
            Column("day", msg("Delivery day")),
            Column("sales_kurus", msg("Sales"), "lira", total=True),
            Column("purchases_kurus", msg("Purchases"), "lira", total=True),
            Column("difference_kurus", msg("Difference amount"), "lira", total=True),
        ]
        yield web.Table(msg("By market"), list(notice.lines.all()), totals, name="markets")
        if self.actor.role is not Role.BANK:
            hours = [
                Column("market.label", msg("Market")),
                Column("day", msg("Delivery day")),
                Column(lambda row: calendar.hour_label(row.day, row.hour), msg("Hour")),
                Column("sold_lots", msg("Sold"), "volume", total=True),
                Column("sales_kurus", msg("Sales"), "lira", total=True),
                Column("bought_lots", msg("Bought"), "volume", total=True),
                Column("purchases_kurus", msg("Purchases"), "lira", total=True),
            ]
            yield web.Table(
                msg("By hour"), queries.advance_hours(actor=self.actor, number=notice.number), hours, name="hours"
            )
