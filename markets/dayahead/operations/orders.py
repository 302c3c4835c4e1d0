"""Submitting, replacing and withdrawing orders (DUY 57)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime

from django.conf import settings
from django.db import transaction

from markets.dayahead.models import Order
from markets.dayahead.operations._gate import Relayed, hold_gate, owner_id
from markets.dayahead.operations._notices import ORDERS_PAGE
from markets.dayahead.queries import book as stored
from markets.dayahead.queries.limits import holding_for
from markets.dayahead.queries.zones import open_zone_ids
from markets.dayahead.rules import limits, own_limits, parameters, shapes
from markets.dayahead.rules.auction import Book, HourlyOrder, IndivisibleOrder
from markets.dayahead.rules.kinds import LimitSetter, OrderKind
from mms.core import audit, notices
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, not_found, refusal, refuse_any
from mms.core.parameters import Rules
from mms.core.text import msg
from registration.models import Zone
from registration.queries import register, standing
from registration.rules.kinds import Activity

_CONTENT = ("kind", "is_withdrawal", "curves", "price_kurus", "first_hour", "profile_lots", "parent", "window_end")


@transaction.atomic
def submit_orders(
    *,
    actor: Actor,
    day: date,
    hourly: Sequence[HourlyOrder] = (),
    indivisible: Sequence[IndivisibleOrder] = (),
    relayed: Relayed | None = None,
) -> list[Order]:
    """Enter orders, all or none, and return the version of each that now holds.

    The curves of a zone replace all of the participant's curves there. A block or flexible order replaces the one of
    its name. An order that is sent again unchanged keeps its entry number, and so its priority. The market
    operator enters what was `relayed` to it, under the same checks.
    """
    participant_id = owner_id(actor, relayed)
    rules, now = hold_gate(day, participant_id, relayed=relayed)
    standing.require_registered(participant_id=participant_id, activity=Activity.DAY_AHEAD, day=day)
    if ban := standing.ban(participant_id=participant_id, activity=Activity.DAY_AHEAD, at=now):
        refuse_any([ban])
    if not hourly and not indivisible:
        raise refusal(msg("There are no orders to submit."))
    latest = list(stored.latest_versions(day, participant_id))
    kept = [stored.indivisible_of(o) for o in latest if o.kind != OrderKind.HOURLY and not o.is_withdrawal]
    refuse_any(limits.cited(_problems(hourly, indivisible, kept, rules), rules))
    zones = _zones(hourly, indivisible)
    refuse_any(
        [*_zone_problems(participant_id, day, zones), *_limit_problems(participant_id, hourly, indivisible, latest)]
    )
    rows = [*_hourly_rows(participant_id, hourly, zones), *(_row(participant_id, o, zones) for o in indivisible)]
    orders = _enter(actor, day, now, rows, latest, relayed)
    audit.record(actor, "dayahead.submit_orders", day, participant_id, entries=[order.pk for order in orders])
    if relayed:
        _relay(actor, day, participant_id)
    return orders


@transaction.atomic
def withdraw_order(*, actor: Actor, entry: int, relayed: Relayed | None = None) -> Order:
    """Withdraw an order by the entry number of the version that holds. The withdrawal is its next version."""
    participant_id = owner_id(actor, relayed)
    order = Order.objects.filter(pk=entry, participant_id=participant_id).select_related("zone").first()
    if order is None:
        raise not_found(msg("The participant has no order with the entry number {entry}.", entry=entry))
    rules, now = hold_gate(order.day, participant_id, relayed=relayed)
    holding = list(stored.in_force(order.day, participant_id))
    if order not in holding:
        raise refusal(msg("Entry {entry} has already been replaced or withdrawn.", entry=entry), "DUY 57(5)")
    if children := [other.name for other in holding if other.parent and other.parent == order.name]:
        message = msg(
            "First withdraw the blocks linked to {name}: {names}.", name=order.name, names=", ".join(children)
        )
        raise refusal(message, rules.source(parameters.MAX_FAMILY_SIZE))
    row = Order(participant_id=participant_id, zone=order.zone, name=order.name, kind=order.kind, is_withdrawal=True)
    (withdrawal,) = _enter(actor, order.day, now, [row], holding, relayed)
    audit.record(actor, "dayahead.withdraw_order", order.day, participant_id, withdrawn=entry, entry=withdrawal.pk)
    if relayed:
        _relay(actor, order.day, participant_id)
    return withdrawal


@transaction.atomic
def enter_book(*, actor: Actor, day: date, book: Book, participant_ids: Sequence[int]) -> list[Order]:
    """In a sandbox only: deal a published book out to these participants, keeping its registration order.

    Such a book holds summed curves and deep families, so it must be coherent but is not held to the limits on one
    participant's points, levels, sizes and counts.
    """
    actor.require(Role.MARKET_OPERATOR)
    if not settings.SANDBOX:
        raise refusal(msg("A published book can be entered only in a sandbox."))
    if not participant_ids or not set(participant_ids) <= register.day_ahead_participant_ids(day):
        raise refusal(msg("The book needs participants that are registered for the day-ahead market."), "DUY 32")
    rules, now = hold_gate(day, *participant_ids)
    latest = list(stored.latest_versions(day))
    if any(order.participant_id in participant_ids and not order.is_withdrawal for order in latest):
        raise refusal(msg("Some of these participants already have orders for {day}.", day=day))
    refuse_any(_incoherences(book.hourly, book.indivisible, book.indivisible, rules))
    rows = _deal(book, participant_ids, _zones(book.hourly, book.indivisible))
    orders = _enter(actor, day, now, rows, latest)
    audit.record(actor, "dayahead.enter_book", day, hourly=len(book.hourly), indivisible=len(book.indivisible))
    return orders


def _relay(actor: Actor, day: date, participant_id: int) -> None:
    subject = msg("The market operator has entered your day-ahead notification for {day}", day=day)
    body = msg("{name} entered what came by telephone or fax. Please check it.", name=actor.name)
    notices.to_participants([participant_id], subject, body=body, link=ORDERS_PAGE.format(day=day))


def _zone_problems(participant_id: int, day: date, zones: dict[str, Zone]) -> Iterator[Problem]:
    """DUY 53(5). Where there is only one zone, everybody is in it."""
    if Zone.objects.count() > 1:
        allowed = open_zone_ids(participant_id=participant_id, day=day)
        for code in sorted(code for code, zone in zones.items() if zone.pk not in allowed):
            message = msg("You have no unit and no contract notification in zone {zone} on {day}.", zone=code, day=day)
            yield Problem(message, "DUY 53(5)", {"zone": code, "field": "zone"})


def _limit_problems(
    participant_id: int, hourly: Sequence[HourlyOrder], indivisible: Sequence[IndivisibleOrder], latest: Sequence[Order]
) -> Iterator[Problem]:
    new: list[HourlyOrder | IndivisibleOrder] = [*hourly, *indivisible]
    replaced = {(curve.zone, "") for curve in hourly} | {(order.zone, order.name) for order in indivisible}
    for row in holding_for(participant_id):
        together = list(new)
        for order in latest:
            if not order.is_withdrawal and (order.zone.code, order.name) not in replaced:
                together += stored.curves_of(order) or [stored.indivisible_of(order)]
        yield from own_limits.problems(new, together, row.limits, LimitSetter(row.set_by))


def _incoherences(
    hourly: Sequence[HourlyOrder], new: Sequence[IndivisibleOrder], together: Sequence[IndivisibleOrder], rules: Rules
) -> Iterator[Problem]:
    yield from shapes.curve_problems(hourly, rules)
    names = Counter(order.name for order in new)
    for order in new:
        yield from shapes.indivisible_problems(order, rules)
        if names.pop(order.name, 0) > 1:
            yield shapes.about(order, msg("two orders have this name."), field="name")
    yield from shapes.link_problems(together)


def _problems(
    hourly: Sequence[HourlyOrder], new: Sequence[IndivisibleOrder], kept: Sequence[IndivisibleOrder], rules: Rules
) -> Iterator[Problem]:
    before = {order.name: order for order in kept}
    together = list({**before, **{order.name: order for order in new}}.values())
    if too_many := list(limits.count_problems(together, rules)):
        yield from too_many
        return
    yield from _incoherences(hourly, new, together, rules)
    yield from limits.curve_problems(hourly, rules)
    for order in new:
        yield from limits.indivisible_problems(order, rules)
        if (zone := before.get(order.name, order).zone) != order.zone:
            yield shapes.about(order, msg("you have an order of this name in zone {zone}.", zone=zone), field="name")
    if not any(shapes.link_problems(together)):
        yield from limits.family_problems(together, rules)


def _zones(hourly: Sequence[HourlyOrder], indivisible: Sequence[IndivisibleOrder]) -> dict[str, Zone]:
    return {code: register.zone(code) for code in {o.zone for o in hourly} | {o.zone for o in indivisible}}


def _hourly_rows(participant_id: int, hourly: Sequence[HourlyOrder], zones: dict[str, Zone]) -> list[Order]:
    curves = defaultdict(list)
    for curve in sorted(hourly, key=lambda curve: curve.hour):
        points = [list(point) for point in zip(curve.prices_kurus, curve.lots, strict=True)]
        curves[curve.zone].append([curve.hour, points])
    return [
        Order(participant_id=participant_id, zone=zones[code], kind=OrderKind.HOURLY, curves=in_zone)
        for code, in_zone in curves.items()
    ]


def _row(participant_id: int, order: IndivisibleOrder, zones: dict[str, Zone]) -> Order:
    return Order(
        participant_id=participant_id,
        zone=zones[order.zone],
        name=order.name,
        kind=OrderKind.FLEXIBLE if order.is_flexible else OrderKind.BLOCK,
        price_kurus=order.price_kurus,
        first_hour=order.first_hour,
        profile_lots=list(order.lots),
        parent=order.parent or "",
        window_end=order.window_end,
    )


def _deal(book: Book, participant_ids: Sequence[int], zones: dict[str, Zone]) -> list[Order]:
    """Each participant gets a run of consecutive curves in every hour, and whole families in turn."""
    totals, seen = Counter(curve.hour for curve in book.hourly), Counter[int]()
    hands: dict[int, list[HourlyOrder]] = {participant_id: [] for participant_id in participant_ids}
    for curve in book.hourly:
        hands[participant_ids[seen[curve.hour] * len(participant_ids) // totals[curve.hour]]].append(curve)
        seen[curve.hour] += 1
    rows = [row for participant_id, hand in hands.items() for row in _hourly_rows(participant_id, hand, zones)]
    by_name = {order.name: order for order in book.indivisible}
    turns = {order.name: turn for turn, order in enumerate(book.indivisible)}
    for order in book.indivisible:
        head = shapes.lineage(order, by_name)[-1]
        rows.append(_row(participant_ids[turns[head.name] % len(participant_ids)], order, zones))
    return rows


def _enter(
    actor: Actor,
    day: date,
    now: datetime,
    rows: Sequence[Order],
    latest: Sequence[Order],
    relayed: Relayed | None = None,
) -> list[Order]:
    """Store each row as its order's next version, unless it says what the latest one does."""
    previous = {(order.participant_id, order.zone_id, order.name): order for order in latest}
    holding = []
    for row in rows:
        before = previous.get((row.participant_id, row.zone_id, row.name))
        row.day, row.entered_at, row.entered_by, row.version = day, now, actor.name, before.version + 1 if before else 1
        if relayed:
            row.received_at, row.received_note = relayed.received_at, relayed.note.strip()
            if before and (before.received_at or before.entered_at) > relayed.received_at:
                message = msg("Entry {entry} came later than this notification, and stands.", entry=before.pk)
                raise refusal(message, "DUY 57(5)", field="received_at")
        holding.append(before if before and all(getattr(before, f) == getattr(row, f) for f in _CONTENT) else row)
    Order.objects.bulk_create([order for order in holding if order.pk is None])
    return holding
