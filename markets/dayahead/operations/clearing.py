"""From the gate to a verified result (DUY 57(4), 58)."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.db import transaction

from markets.dayahead.models import (
    Auction,
    Confirmation,
    Exclusion,
    FinalResult,
    Flow,
    Order,
    Outcome,
    Validation,
    ZoneResult,
)
from markets.dayahead.operations._notices import ORDERS_PAGE
from markets.dayahead.operations.publishing import publish
from markets.dayahead.queries import book as stored
from markets.dayahead.queries import progress
from markets.dayahead.rules import auction as solver
from markets.dayahead.rules import limits, shapes
from markets.dayahead.rules.amounts import DayAmounts, day_amounts
from markets.dayahead.rules.kinds import OrderKind
from markets.dayahead.rules.parameters import TIME_LIMIT
from mms.core import audit, calendar, clock, notices, rulebook
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, refusal
from mms.core.parameters import Rules
from mms.core.quantities import rounded
from mms.core.rules.parameters import PRICE_CAP, PRICE_FLOOR
from mms.core.text import in_all_languages, msg
from registration.models import Zone
from registration.queries import register, standing
from registration.rules.kinds import Activity


@transaction.atomic
def close_gate(*, actor: Actor, day: date) -> int:
    """Count the orders that are in. The timetable holds the gate's lock meanwhile, so none is still on its way."""
    actor.require(Role.TIMETABLE)
    counts = stored.counts(day)
    count = counts.hourly + counts.blocks + counts.flexible
    audit.record(actor, "dayahead.close_gate", day, orders=count)
    return count


@transaction.atomic
def check_orders(*, actor: Actor, day: date) -> list[Exclusion]:
    """DUY 57(4): leave out the orders that may not take part, and tell their owners why."""
    actor.require(Role.TIMETABLE)
    now, orders = clock.now(), list(stored.in_force(day))
    validation = Validation.objects.create(day=day, checked_at=now)
    if not orders or FinalResult.objects.filter(day=day).exists():
        return []
    barred = standing.barred(activity=Activity.DAY_AHEAD, at=now)
    if published := progress.publication(day):
        # A rerun can let in who was wrongly left out, but a later restriction undoes no confirmed trade.
        cleared = set(published.auction.order_ids)
        admitted = {order.participant_id for order in orders if order.pk in cleared}
        barred = {participant_id: why for participant_id, why in barred.items() if participant_id not in admitted}
    for participant_id in {order.participant_id for order in orders} - register.day_ahead_participant_ids(day):
        message = msg("The participant is not registered for the day-ahead market on {day}.", day=day)
        barred[participant_id] = Problem(message, "DUY 32")
    reasons = {
        **_stale(orders, rulebook.on(day)),
        **{o: barred[o.participant_id] for o in orders if o.participant_id in barred},
    }
    for participant_id, reason in {order.participant_id: reason for order, reason in reasons.items()}.items():
        subject = msg("Day-ahead orders of yours for {day} were left out of the auction", day=day)
        body = msg("{reason}", reason=reason)
        notices.to_participants([participant_id], subject, body=body, link=ORDERS_PAGE.format(day=day))
    audit.record(actor, "dayahead.check_orders", day, left_out=sorted(order.pk for order in reasons))
    return Exclusion.objects.bulk_create(
        Exclusion(validation=validation, order=order, reason=in_all_languages(why)) for order, why in reasons.items()
    )


def _stale(orders: Sequence[Order], rules: Rules) -> dict[Order, Problem]:
    """Orders outside price limits that have narrowed since their entry, and the blocks linked to them."""
    floor, cap, found = rules[PRICE_FLOOR], rules[PRICE_CAP], {}
    families: dict[int, dict[str, solver.IndivisibleOrder]] = defaultdict(dict)
    for order in orders:
        if order.kind != OrderKind.HOURLY:
            families[order.participant_id][order.name] = stored.indivisible_of(order)
    for order in orders:
        own = families[order.participant_id]
        line = [] if order.kind == OrderKind.HOURLY else shapes.lineage(own[order.name], own)
        prices = [kurus for _, points in order.curves for kurus, _ in points] + [m.price_kurus for m in line[:1]]
        if outside := [kurus for kurus in prices if not floor <= kurus <= cap]:
            found[order] = Problem(shapes.outside_limits(outside[0], floor, cap), "DAP 5(6)")
        elif above := [member.name for member in line if not floor <= member.price_kurus <= cap]:
            message = msg("It is linked to {parent}, whose price is outside the price limits.", parent=above[0])
            found[order] = Problem(message, "DAP 10(4)")
    return dict(zip(found, limits.cited(found.values(), rules), strict=True))


@transaction.atomic
def clear_auction(*, actor: Actor, day: date, on_progress: Callable[[solver.Progress], None] | None = None) -> Auction:
    """Clear the checked orders as the day's next numbered run. A rerun of a published day is published at once."""
    actor.require(Role.TIMETABLE)
    if final := FinalResult.objects.filter(day=day).first():
        if final.auction.similar_to_id:
            return final.auction
        raise refusal(msg("The prices for {day} are final.", day=day), "DUY 63(4)")
    is_revision = progress.publication(day) is not None
    if is_revision:
        check_orders(actor=actor, day=day)
    validation, rules = Validation.objects.filter(day=day).latest("id"), rulebook.on(day)
    assembled = stored.current_book(rules)
    book = assembled.book
    result = solver.clear(book, time_limit=rules[TIME_LIMIT], on_progress=on_progress)
    amounts = day_amounts(book, result, {name: order.participant_id for name, order in assembled.orders.items()})
    auction = Auction.objects.create(
        day=day,
        number=Auction.objects.filter(day=day).count() + 1,
        validation=validation,
        order_ids=sorted({order.pk for order in assembled.orders.values()}),
        floor_kurus=book.floor_kurus,
        cap_kurus=book.cap_kurus,
        in_turn=book.in_turn,
        time_limit_seconds=rules[TIME_LIMIT],
        cleared_at=clock.now(),
        duration_ms=round(result.seconds * 1000),
        is_optimal=result.status is solver.Status.OPTIMAL,
        surplus_kurus=Decimal(result.surplus_kurus),
        bound_kurus=Decimal(result.bound_kurus),
        unconstrained_kurus=list(result.unconstrained_kurus),
        waived_hours=list(result.waived_hours),
        congestion_income_kurus=amounts.congestion_income_kurus,
    )
    zones = {zone.code: zone for zone in register.zones()}
    ZoneResult.objects.bulk_create(_zone_result(auction, zone, book, result, amounts) for zone in zones.values())
    Flow.objects.bulk_create(
        Flow(auction=auction, limit=limit, lots=list(result.flows_lots[limit.from_zone.code, limit.to_zone.code]))
        for limit in assembled.limits
    )
    Outcome.objects.bulk_create(_outcomes(auction, assembled, result, amounts))
    Confirmation.objects.bulk_create(
        Confirmation(auction=auction, participant_id=key.participant_id, zone=zones[key.zone], **asdict(account))
        for key, account in amounts.accounts.items()
    )
    audit.record(actor, "dayahead.clear_auction", day, number=auction.number, status=result.status)
    if is_revision:
        publish(actor=actor, day=day)
    return auction


def idle_zone(auction: Auction, zone: Zone) -> ZoneResult:
    """Without orders or lines both curves are zero from floor to cap, and meet in the middle (DUY 59(1))."""
    middle, hours = Fraction(auction.floor_kurus + auction.cap_kurus, 2), calendar.hours_in_day(auction.day)
    return ZoneResult(
        auction=auction,
        zone=zone,
        prices_kurus=[rounded(middle)] * hours,
        levels=[_written(middle)] * hours,
        bought_lots=[0] * hours,
        sold_lots=[0] * hours,
        curtailed_lots=[0] * hours,
    )


def _zone_result(
    auction: Auction, zone: Zone, book: solver.Book, result: solver.Result, amounts: DayAmounts
) -> ZoneResult:
    if zone.code not in result.prices_kurus:
        return idle_zone(auction, zone)
    accounts = [account for key, account in amounts.accounts.items() if key.zone == zone.code]
    return ZoneResult(
        auction=auction,
        zone=zone,
        prices_kurus=list(result.prices_kurus[zone.code]),
        levels=[_written(level) for level in result.levels[zone.code]],
        bought_lots=[sum(account.bought_lots[hour] for account in accounts) for hour in range(book.hours)],
        sold_lots=[sum(account.sold_lots[hour] for account in accounts) for hour in range(book.hours)],
        curtailed_lots=list(result.curtailed_lots.get(zone.code, [0] * book.hours)),
    )


def _written(level: Fraction) -> str:
    return f"{level.numerator:x}/{level.denominator:x}"


def _outcomes(
    auction: Auction, assembled: stored.Assembled, result: solver.Result, amounts: DayAmounts
) -> Iterator[Outcome]:
    matched = defaultdict(list)
    for curve in assembled.book.hourly:
        matched[assembled.orders[curve.name]].append(result.lots.get(curve.name, 0))
    for order, lots in matched.items():
        yield Outcome(auction=auction, order=order, curve_lots=lots)
    for whole in assembled.book.indivisible:
        yield Outcome(
            auction=auction,
            order=assembled.orders[whole.name],
            first_hour=result.accepted.get(whole.name),
            condition_price_kurus=rounded(solver.acceptance_price_kurus(whole, result.prices_kurus[whole.zone])),
            shortfall_kurus=amounts.shortfalls_kurus.get(whole.name, 0),
            is_waived=whole.name in result.waived,
        )
