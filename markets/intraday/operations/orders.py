"""Placing orders."""

from collections.abc import Sequence
from contextlib import nullcontext
from datetime import datetime

from django.db import connection, transaction

from markets.intraday import gate
from markets.intraday.models import Order
from markets.intraday.operations import _book, _desk
from markets.intraday.operations._journal import Journal
from markets.intraday.rules import orders
from markets.intraday.rules import tickets as terms
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Execution, Side, Step
from markets.intraday.rules.tickets import Ticket
from mms.core import audit, rulebook
from mms.core.actors import Actor, Duty
from mms.core.errors import Problem, Refusal, refusal, refuse_any
from mms.core.parameters import Rules
from mms.core.text import msg
from registration.models import Participant, Zone
from registration.queries import register
from registration.rules.kinds import DEFAULT_ZONE

MAX_ORDERS_AT_ONCE = 500


def place(
    *,
    actor: Actor,
    contract: Contract,
    side: Side,
    price_kurus: int,
    volume_lots: int,
    zone: str = DEFAULT_ZONE,
    reference: str = "",
    block_hours: int = 0,
    execution: Execution = Execution.REST,
    peak_lots: int | None = None,
    expires_at: datetime | None = None,
) -> Order:
    """Trade at once as far as the book allows, and leave the rest in it.

    A retry, with the same `reference` and terms, places nothing and returns the first order, even after the gate.
    """
    own_id = actor.require_participant(Duty.TRADE)
    ticket = Ticket(
        contract,
        Side(side),
        price_kurus,
        volume_lots,
        zone,
        reference,
        block_hours,
        Execution(execution),
        peak_lots,
        expires_at,
    )
    rules = rulebook.on(contract.day)
    # One order is refused before anything of it is written, so it needs no savepoint.
    with nullcontext() if connection.in_atomic_block else transaction.atomic():
        desk = _desk.read(own_id, contract, gate.hold([contract.day]), is_new=True, reference=reference)
        if desk.same_reference and (first := _first_attempt(desk.same_reference, ticket)):
            return first
        desk.require_standing()
        return _place(actor, ticket, desk, rules)


@transaction.atomic
def place_many(*, actor: Actor, tickets: Sequence[Ticket]) -> list[Order]:
    """Place all of these, in their order, or none. Among several, a problem's place names its `ticket` by index."""
    own_id = actor.require_participant(Duty.TRADE)
    if not 1 <= len(tickets) <= MAX_ORDERS_AT_ONCE:
        raise refusal(msg("From 1 to {count} orders can be placed at once.", count=MAX_ORDERS_AT_ONCE))
    rules = rulebook.on(tickets[0].contract.day)
    now = gate.hold(ticket.contract.day for ticket in tickets)
    placed, problems = [], list[Problem]()
    for index, ticket in enumerate(tickets):
        desk = _desk.read(own_id, ticket.contract, now, is_new=True, reference=ticket.reference)
        desk.require_standing()
        try:
            placed.append(_place(actor, ticket, desk, rules.on(ticket.contract.day)))
        except Refusal as refused:
            problems += refused.at(ticket=index).problems if len(tickets) > 1 else refused.problems
    refuse_any(problems)
    return placed


def _first_attempt(order_id: int, ticket: Ticket) -> Order | None:
    order = Order.objects.select_related("participant", "zone").get(pk=order_id)
    placed = order.events.get(step=Step.PLACED)
    order.is_repeat = ticket == Ticket(
        *(order.contract, Side(order.side), placed.price_kurus, placed.volume_lots, order.zone.code, order.reference),
        *(order.block_hours, Execution(order.execution), order.peak_lots, order.expires_at),
    )
    return order if order.is_repeat else None


def _problems(ticket: Ticket, desk: _desk.Desk, rules: Rules) -> list[Problem]:
    session, price_kurus, volume_lots = desk.session(rules), ticket.price_kurus, ticket.volume_lots
    problems = [
        *orders.gate_problems(contract=ticket.contract, session=session, now=desk.now, rules=rules),
        *desk.halt_problems(ticket.block_hours),
        *orders.order_problems(price_kurus=price_kurus, volume_lots=volume_lots, rules=rules),
        *terms.term_problems(ticket, now=desk.now, closes_at=session.closes_at, rules=rules),
        *terms.limit_problems(desk.limits, side=ticket.side, price_kurus=price_kurus, volume_lots=volume_lots),
    ]
    if number := desk.same_reference:
        message = msg("Your order {number} already has the reference {name}.", number=number, name=ticket.reference)
        problems.append(Problem(message, place={"field": "reference"}))
    return problems


def _place(actor: Actor, ticket: Ticket, desk: _desk.Desk, rules: Rules) -> Order:
    zone_id = desk.zone_ids.get(ticket.zone) or register.zone(ticket.zone).pk
    refuse_any(_problems(ticket, desk, rules))
    order = Order(
        id=desk.new_order_id,
        participant=Participant.from_db(connection.alias, ["id", "code"], [desk.own_id, desk.code]),
        zone=Zone.from_db(connection.alias, ["id", "code"], [zone_id, ticket.zone]),
        day=ticket.contract.day,
        hour=ticket.contract.hour,
        side=ticket.side,
        price_kurus=ticket.price_kurus,
        volume_lots=ticket.volume_lots,
        reference=ticket.reference,
        block_hours=ticket.block_hours,
        execution=ticket.execution,
        peak_lots=ticket.peak_lots,
        expires_at=ticket.expires_at,
        placed_at=desk.now,
    )
    _book.enter(order, Step.PLACED, desk, Journal(order.day, desk.now, desk.zone_codes))
    audit.record(actor, "intraday.place", order.pk, contract=str(ticket.contract))
    return order
