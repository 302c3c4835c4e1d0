"""What a trader, or the gate, does to an order. Each checks the gate under the contract's lock."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db import transaction

from markets.intraday import gate
from markets.intraday.models import Order
from markets.intraday.operations import _book
from markets.intraday.queries import own
from markets.intraday.rules import matching, orders
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Side, Status, Step
from markets.intraday.rules.parameters import ARTICLE
from mms.core import audit, clock, rulebook
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, Refusal, refusal, refuse_any
from mms.core.parameters import Rules
from mms.core.text import msg
from registration.models import Zone
from registration.queries import register, standing
from registration.rules.kinds import DEFAULT_ZONE, Activity

MAX_ORDERS_AT_ONCE = 500
MAX_REFERENCE_LENGTH = 64


@dataclass(frozen=True)
class Ticket:
    """A new order. A `reference` can be used once per participant and contract, so a repeat is refused."""

    contract: Contract
    side: Side
    price_kurus: int
    volume_lots: int
    zone: str = DEFAULT_ZONE
    reference: str = ""


def place(
    *,
    actor: Actor,
    contract: Contract,
    side: Side,
    price_kurus: int,
    volume_lots: int,
    zone: str = DEFAULT_ZONE,
    reference: str = "",
) -> Order:
    """Trade at once as far as the book allows, and leave the rest in it."""
    ticket = Ticket(contract, Side(side), price_kurus, volume_lots, zone, reference)
    return place_many(actor=actor, tickets=[ticket])[0]


@transaction.atomic
def place_many(*, actor: Actor, tickets: Sequence[Ticket]) -> list[Order]:
    """Place all of these, in their order, or none. Among several, a problem's place names its `ticket` by index."""
    own_id = actor.require_participant(Duty.TRADE)
    if not 1 <= len(tickets) <= MAX_ORDERS_AT_ONCE:
        raise refusal(msg("From 1 to {count} orders can be placed at once.", count=MAX_ORDERS_AT_ONCE))
    # All that needs no lock is read first: others wait for this contract while it is held.
    rules, zones = rulebook.on(tickets[0].contract.day), {zone.code: zone for zone in register.zones()}
    contracts = {ticket.contract for ticket in tickets}
    for day in sorted({contract.day for contract in contracts}):
        standing.require_registered(participant_id=own_id, activity=Activity.INTRADAY, day=day)
    now = gate.hold(contracts)
    sessions = gate.sessions(contracts, rules)
    _enforce_standing(own_id, contracts, now)
    placed, problems = [], list[Problem]()
    for index, ticket in enumerate(tickets):
        try:
            zone = zones.get(ticket.zone) or register.zone(ticket.zone)
            refuse_any(_ticket_problems(own_id, ticket, sessions[ticket.contract], now, rules.on(ticket.contract.day)))
            placed.append(_place(actor, ticket, zone, now))
        except Refusal as refused:
            problems += refused.at(ticket=index).problems if len(tickets) > 1 else refused.problems
    refuse_any(problems)
    return placed


@transaction.atomic
def change(*, actor: Actor, order_id: int, price_kurus: int | None = None, volume_lots: int | None = None) -> Order:
    """Give an open order a new price or volume.

    The volume includes what is filled, so a fill that overtakes the change never makes the trader trade more.
    """
    order, now, rules = _hold_open_order(actor, order_id)
    price_kurus = order.price_kurus if price_kurus is None else price_kurus
    volume_lots = order.volume_lots if volume_lots is None else volume_lots
    refuse_any(orders.order_problems(price_kurus=price_kurus, volume_lots=volume_lots, rules=rules))
    if volume_lots <= order.filled_lots:
        message = msg(
            "{filled} lots are already filled, and the volume includes them. Give more, or cancel the rest.",
            filled=order.filled_lots,
        )
        raise refusal(message, ARTICLE, field="volume_lots")
    if (price_kurus, volume_lots) == (order.price_kurus, order.volume_lots):
        return order
    if not matching.keeps_place(
        old_price_kurus=order.price_kurus, old_lots=order.volume_lots, new_price_kurus=price_kurus, new_lots=volume_lots
    ):
        standing.require_registered(participant_id=order.participant_id, activity=Activity.INTRADAY, day=order.day)
        _enforce_standing(order.participant_id, {order.contract}, now)
        order.queue_number = _book.back_of_queue(order.contract)
    order.price_kurus, order.volume_lots = price_kurus, volume_lots
    _book.enter(order, Step.CHANGED, now)
    audit.record(actor, "intraday.change", order.pk, price_kurus=price_kurus, volume_lots=volume_lots)
    return order


@transaction.atomic
def cancel(*, actor: Actor, order_id: int) -> Order:
    """Take what is left of an order out of the book. Its trades stand. A suspended participant may do this too."""
    order, now, _ = _hold_open_order(actor, order_id)
    _book.remove([order], Step.CANCELLED, now)
    audit.record(actor, "intraday.cancel", order.pk)
    return order


def expire(*, actor: Actor, contract: Contract) -> int:
    """Empty a contract's book at its gate, and return how many orders that ended. The caller holds the gate."""
    actor.require(Role.TIMETABLE)
    resting = list(_book.open_orders(contract))
    if resting:
        _book.remove(resting, Step.EXPIRED, clock.now())
    return len(resting)


def _enforce_standing(own_id: int, contracts: set[Contract], now: datetime) -> None:
    barred = standing.barred(activity=Activity.INTRADAY, at=now)
    if own_id in barred:
        raise Refusal(barred[own_id])
    for contract in contracts if barred else ():
        _book.remove_suspended(contract, list(barred), now)


def _ticket_problems(
    own_id: int, ticket: Ticket, session: orders.Session, now: datetime, rules: Rules
) -> list[Problem]:
    problems = [
        *orders.gate_problems(contract=ticket.contract, session=session, now=now, rules=rules),
        *orders.order_problems(price_kurus=ticket.price_kurus, volume_lots=ticket.volume_lots, rules=rules),
    ]
    if len(ticket.reference) > MAX_REFERENCE_LENGTH:
        message = msg("A reference can have at most {count} characters.", count=MAX_REFERENCE_LENGTH)
        problems.append(Problem(message, place={"field": "reference"}))
    elif ticket.reference:
        same = Order.objects.filter(participant_id=own_id, reference=ticket.reference, **ticket.contract._asdict())
        if number := same.values_list("id", flat=True).first():
            message = msg("Your order {number} already has the reference {name}.", number=number, name=ticket.reference)
            problems.append(Problem(message, place={"field": "reference"}))
    return problems


def _place(actor: Actor, ticket: Ticket, zone: Zone, now: datetime) -> Order:
    order = Order(
        participant_id=actor.require_participant(),
        zone=zone,
        day=ticket.contract.day,
        hour=ticket.contract.hour,
        side=ticket.side,
        price_kurus=ticket.price_kurus,
        volume_lots=ticket.volume_lots,
        queue_number=_book.back_of_queue(ticket.contract),
        reference=ticket.reference,
        placed_at=now,
    )
    _book.enter(order, Step.PLACED, now)
    audit.record(actor, "intraday.place", order.pk, contract=str(ticket.contract))
    return order


def _hold_open_order(actor: Actor, order_id: int) -> tuple[Order, datetime, Rules]:
    actor.require_participant(Duty.TRADE)
    contract = own.order(actor=actor, order_id=order_id).contract
    rules = rulebook.on(contract.day)
    now = gate.hold([contract])
    session = gate.sessions([contract], rules)[contract]
    refuse_any(orders.gate_problems(contract=contract, session=session, now=now, rules=rules))
    order = own.order(actor=actor, order_id=order_id)  # It may have traded while we waited for the lock.
    if order.status != Status.OPEN:
        message = msg(
            "Order {number} is no longer in the book: {status}.", number=order.pk, status=Status(order.status).label
        )
        raise refusal(message, ARTICLE)
    return order, now, rules
