"""What keeps trading in bounds: the gate, expiry, halts, cancelled trades and a participant's own limits."""

from datetime import date

from django.db import transaction

from markets.intraday import gate
from markets.intraday.models import FeedEntry, Halt, OwnLimit, Trade, TradeCancellation
from markets.intraday.operations import _book
from markets.intraday.operations._journal import Journal
from markets.intraday.rules import tickets
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Status, Step
from markets.intraday.rules.parameters import ARTICLE
from mms.core import audit, clock, discovery, notices, rulebook
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import refusal, refuse_any
from mms.core.models import Objection
from mms.core.text import msg
from registration.queries import standing
from registration.rules.entries import check_text
from registration.rules.kinds import Activity

MAX_REASON_LENGTH = 500


def expire(*, actor: Actor, contract: Contract) -> int:
    """End a contract's orders, and the blocks that start with it, and return how many."""
    actor.require(Role.TIMETABLE)
    now = gate.hold([contract.day])
    if live := _book.live_orders(contract):
        _book.remove(live, contract.day, Status.EXPIRED, Step.EXPIRED, now)
    return len(live)


def sweep(*, day: date) -> None:
    """Record what time alone has ended: orders past their expiry, and those of suspended participants.

    It decides nothing, so any reader may call it. It takes the lock only if there is something to record.
    """
    now = clock.now()
    if _book.lapsed_orders(day, now) or _book.barred_orders(day, standing.barred(activity=Activity.INTRADAY, at=now)):
        with transaction.atomic():
            now = gate.hold([day])
            _book.remove_stale(day, now, standing.barred(activity=Activity.INTRADAY, at=now))


@transaction.atomic
def halt(*, actor: Actor, contract: Contract, reason: str) -> Halt:
    """Stop all trading that covers this hour. Orders keep their places, and can be lessened or cancelled."""
    actor.require(Role.MARKET_OPERATOR)
    refuse_any(check_text(reason, field="reason", limit=MAX_REASON_LENGTH))
    now = gate.hold([contract.day])
    if now >= (closes_at := gate.sessions([contract], rulebook.on(contract.day))[contract].closes_at):
        raise refusal(msg("{contract} closed at {time}.", contract=contract, time=closes_at), ARTICLE)
    if Halt.objects.filter(resumed_at=None, **contract._asdict()).exists():
        raise refusal(msg("Trading in {contract} is already halted.", contract=contract))
    row = Halt.objects.create(reason=reason.strip(), halted_at=now, **contract._asdict())
    journal = Journal(contract.day, now)
    journal.tell(FeedEntry.BOOK, "halted", contract.hour)
    journal.store()
    audit.record(actor, "intraday.halt", contract, reason=row.reason)
    news = msg("Trading in {contract} is halted", contract=contract)
    notices.to_role(Role.PARTICIPANT, news, body=row.reason, link=f"/intraday/contracts/{contract}/")
    return row


@transaction.atomic
def resume(*, actor: Actor, contract: Contract) -> None:
    actor.require(Role.MARKET_OPERATOR)
    now = gate.hold([contract.day])
    if not Halt.objects.filter(resumed_at=None, **contract._asdict()).update(resumed_at=now):
        raise refusal(msg("Trading in {contract} is not halted.", contract=contract))
    journal = Journal(contract.day, now)
    journal.tell(FeedEntry.BOOK, "resumed", contract.hour)
    journal.store()
    audit.record(actor, "intraday.resume", contract)
    news = msg("The halt of {contract} is lifted", contract=contract)
    notices.to_role(Role.PARTICIPANT, news, link=f"/intraday/contracts/{contract}/")


@transaction.atomic
def cancel_trade(*, actor: Actor, objection: Objection) -> None:
    """Undo the trade of an upheld objection; of a block, every hour. Both sides may have objected to it.

    Settlement, which no market may import, follows the money by declaring `AFTER_TRADE_CANCELLATION`.
    """
    actor.require(Role.MARKET_OPERATOR)
    trade = Trade.objects.get(pk=objection.subject_id)
    now = gate.hold([trade.day])
    same = (
        {"buy_order": trade.buy_order_id, "sell_order": trade.sell_order_id} if trade.block_hours else {"pk": trade.pk}
    )
    if not (undone := list(Trade.objects.binding().filter(**same).order_by("id"))):
        return
    TradeCancellation.objects.bulk_create(
        TradeCancellation(trade=each, objection=objection, cancelled_at=now) for each in undone
    )
    journal = Journal(trade.day, now)
    for each in undone:
        journal.tell_parties(each, "cancelled")
    journal.store()
    audit.record(actor, "intraday.cancel_trade", trade.pk, objection=objection.pk)
    news = msg("Intraday trade {number} was cancelled after an objection", number=trade.pk)
    notices.to_participants([trade.buyer_id, trade.seller_id], news, link=f"/intraday/trades/{trade.pk}/")
    for follow in discovery.declared("objections", "AFTER_TRADE_CANCELLATION"):
        follow(actor, trade)


@transaction.atomic
def set_limits(
    *,
    actor: Actor,
    max_buy_lots: int | None = None,
    max_sell_lots: int | None = None,
    max_buy_price_kurus: int | None = None,
    min_sell_price_kurus: int | None = None,
) -> OwnLimit:
    """Replace my limits. They hold for orders that enter the book from now on."""
    own_id = actor.require_participant(Duty.TRADE)
    limits = tickets.Limits(max_buy_lots, max_sell_lots, max_buy_price_kurus, min_sell_price_kurus)
    refuse_any(tickets.setting_problems(limits, rulebook.on(clock.today())))
    row = OwnLimit.objects.create(
        participant_id=own_id, entered_at=clock.now(), entered_by=actor.name, **limits._asdict()
    )
    audit.record(actor, "intraday.set_limits", row.pk, **limits._asdict())
    return row
