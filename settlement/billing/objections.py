"""Objections to invoices (DUY 133), and the money of an intraday trade that an objection cancels."""

from django.urls import reverse

from markets.intraday.models import Trade
from mms.core import calendar, clock, notices, rulebook, text
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import not_found, refusal
from mms.core.models import Objection
from mms.core.objections import Kind, Subject
from mms.core.text import msg
from settlement.billing import queries
from settlement.billing.models import AdvanceLine
from settlement.billing.rules import invoices
from settlement.billing.rules.advances import Market
from settlement.statements import operations as statements
from settlement.statements.queries import latest_run

KIND = "invoice"


def _admit(actor: Actor, invoice_id: int) -> Subject:
    invoice = queries.invoices(actor=actor).filter(pk=invoice_id).first()
    if invoice is None:
        raise not_found(msg("There is no invoice {number}.", number=invoice_id))
    if not invoice.is_in_force:
        raise refusal(msg("{number} is already cancelled, or is itself a cancellation.", number=invoice.number))
    last_day, today = queries.last_objection_day(invoice), clock.today()
    if today > last_day:
        raise refusal(msg("Objections to {number} closed on {day}.", number=invoice.number, day=last_day), "DUY 133(1)")
    return Subject(
        msg("Invoice {number}", number=invoice.number),
        invoice.month,
        invoices.decision_deadline(filed_on=today, rules=rulebook.on(invoices.rules_day(invoice.month))),
        reverse("billing:invoice", args=[invoice.number]),
    )


def _upheld(actor: Actor, objection: Objection) -> None:
    """DUY 134(1): the invoice stands, the month is settled again, and a later invoice carries the difference."""
    statements.request_rerun(actor=actor, month=objection.day, reason=objection.decision)
    notices.to_role(
        Role.MARKET_OPERATOR,
        msg("Objection {number} was upheld: check its invoice", number=objection.pk),
        body=msg("Amounts are corrected on a later invoice. If the document itself is wrong, cancel and reissue it."),
        link=objection.link,
    )


def _follow_cancelled_trade(actor: Actor, trade: Trade) -> None:
    """An advance notice stands, and the invoice gives it back. A month that has statements is settled again."""
    month, news = calendar.month_of(trade.day), msg("Cancelled intraday trade {number}", number=trade.pk)
    if AdvanceLine.objects.filter(day=trade.day, market=Market.INTRADAY).exists():
        body = msg("Its advance is still to be paid as notified. An invoice will give the amount back.")
        notices.to_participants([trade.buyer_id, trade.seller_id], news, body=body, link=reverse("billing:advances"))
    if latest_run(month):
        statements.request_rerun(actor=actor, month=month, reason=str(news))
        body = msg("{month} already has statements, and is being settled again.", month=text.month(month))
        notices.to_role(Role.MARKET_OPERATOR, news, body=body, link=f"/intraday/trades/{trade.pk}/")


OBJECTION_KINDS = [Kind(KIND, msg("Invoice"), _admit, _upheld, duty=Duty.FINANCE)]
AFTER_TRADE_CANCELLATION = [_follow_cancelled_trade]
