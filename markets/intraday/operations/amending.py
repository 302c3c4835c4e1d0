"""What a trader does to an order that it has placed. Lessening it needs neither standing nor a running contract."""

from datetime import date

from django.db import transaction

from markets.intraday import gate
from markets.intraday.models import Order
from markets.intraday.operations import _book, _desk
from markets.intraday.operations._journal import Journal
from markets.intraday.queries import own
from markets.intraday.rules import matching, orders, tickets
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import LIVE, Status, Step
from markets.intraday.rules.parameters import ARTICLE
from mms.core import audit, rulebook
from mms.core.actors import Actor, Duty
from mms.core.errors import refusal, refuse_any
from mms.core.parameters import Rules
from mms.core.text import msg


@transaction.atomic
def change(*, actor: Actor, order_id: int, price_kurus: int | None = None, volume_lots: int | None = None) -> Order:
    """Give an order a new price or volume. An inactive one stays inactive.

    The volume includes what is filled, so a fill that overtakes the change never makes the trader trade more.
    """
    order, desk, rules = _hold(actor, order_id)
    price_kurus = order.price_kurus if price_kurus is None else price_kurus
    volume_lots = order.volume_lots if volume_lots is None else volume_lots
    refuse_any(orders.order_problems(price_kurus=price_kurus, volume_lots=volume_lots, rules=rules))
    refuse_any(tickets.slice_problems(volume_lots, order.peak_lots, rules, field="volume_lots"))
    if volume_lots <= order.filled_lots:
        message = msg(
            "{filled} lots are already filled, and the volume includes them. Give more, or cancel the rest.",
            filled=order.filled_lots,
        )
        raise refusal(message, ARTICLE, field="volume_lots")
    if (price_kurus, volume_lots) == (order.price_kurus, order.volume_lots):
        return order
    stays = order.status == Status.INACTIVE or matching.keeps_place(
        old_price_kurus=order.price_kurus,
        old_lots=order.volume_lots,
        new_price_kurus=price_kurus,
        new_lots=volume_lots,
        is_block=bool(order.block_hours),
    )
    journal = Journal(order.day, desk.now, desk.zone_codes)
    journal.lift(order)
    order.price_kurus, order.volume_lots = price_kurus, volume_lots
    if stays:
        order.shown_lots = min(order.shown_lots, order.remaining_lots)
        journal.step(order, Step.CHANGED)
        journal.put(order)
        journal.store()
    else:
        _enter_again(order, Step.CHANGED, desk, journal)
    audit.record(actor, "intraday.change", order.pk, price_kurus=price_kurus, volume_lots=volume_lots)
    return order


@transaction.atomic
def cancel(*, actor: Actor, order_id: int) -> Order:
    """End what is left of an order. Its trades stand."""
    order, desk, _ = _hold(actor, order_id)
    _book.remove([order], order.day, Status.CANCELLED, Step.CANCELLED, desk.now)
    audit.record(actor, "intraday.cancel", order.pk)
    return order


@transaction.atomic
def cancel_all(*, actor: Actor, contract: Contract | None = None, day: date | None = None) -> int:
    """Cancel my open and inactive orders, or those of a day or a contract, and return how many there were."""
    actor.require_participant(Duty.TRADE)
    live = own.live_orders(actor=actor, day=day, contract=contract)
    if not (days := set(live.order_by().values_list("day", flat=True).distinct())):
        return 0
    now = gate.hold(days)
    found = list(live.filter(day__in=days).exclude(expires_at__lte=now))
    sessions = gate.sessions({order.contract for order in found}, rulebook.on(min(days)))
    found = [order for order in found if now < sessions[order.contract].closes_at]
    for each in sorted(days):
        _book.remove((order for order in found if order.day == each), each, Status.CANCELLED, Step.CANCELLED, now)
    audit.record(actor, "intraday.cancel_all", contract or day or "", count=len(found))
    return len(found)


@transaction.atomic
def deactivate(*, actor: Actor, order_id: int) -> Order:
    """Take an order out of the book and keep it for later."""
    order, desk, _ = _hold(actor, order_id)
    if order.status == Status.OPEN:
        _book.remove([order], order.day, Status.INACTIVE, Step.DEACTIVATED, desk.now)
        audit.record(actor, "intraday.deactivate", order.pk)
    return order


@transaction.atomic
def reactivate(*, actor: Actor, order_id: int) -> Order:
    """Put an inactive order at the back of the queue. It is checked like a new one, and can trade at once."""
    order, desk, rules = _hold(actor, order_id)
    if order.status == Status.INACTIVE:
        refuse_any(orders.order_problems(price_kurus=order.price_kurus, volume_lots=order.volume_lots, rules=rules))
        _enter_again(order, Step.REACTIVATED, desk, Journal(order.day, desk.now, desk.zone_codes))
        audit.record(actor, "intraday.reactivate", order.pk)
    return order


def _enter_again(order: Order, step: Step, desk: _desk.Desk, journal: Journal) -> None:
    desk.require_standing()
    over = tickets.limit_problems(
        desk.limits, side=order.side, price_kurus=order.price_kurus, volume_lots=order.volume_lots
    )
    refuse_any([*desk.halt_problems(order.block_hours), *over])
    _book.enter(order, step, desk, journal)


def _hold(actor: Actor, order_id: int) -> tuple[Order, _desk.Desk, Rules]:
    own_id = actor.require_participant(Duty.TRADE)
    contract = own.order(actor=actor, order_id=order_id).contract
    rules = rulebook.on(contract.day)
    desk = _desk.read(own_id, contract, gate.hold([contract.day]))
    refuse_any(orders.gate_problems(contract=contract, session=desk.session(rules), now=desk.now, rules=rules))
    order = own.order(actor=actor, order_id=order_id)  # It may have traded while we waited for the lock.
    status = Status(order.status)
    if status in LIVE and order.expires_at and order.expires_at <= desk.now:
        status = Status.EXPIRED
    if status not in LIVE:
        message = msg("Order {number} is no longer in the book: {status}.", number=order.pk, status=status.label)
        raise refusal(message, ARTICLE)
    return order, desk, rules
