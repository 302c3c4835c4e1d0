"""What demand-side reserve and instant demand control earn and cost in a month (ASR 31/D, 31/F, 37, 38)."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import partial
from typing import NamedTuple

from markets.ancillary.models.agreements import Agreement
from markets.ancillary.models.demand import LoadCut
from markets.ancillary.queries import demand, qualification
from markets.ancillary.queries.readers import own_id
from markets.ancillary.rules import demand as rules
from markets.ancillary.rules.charges import Charge
from markets.ancillary.rules.demand import Outcome
from markets.ancillary.rules.parameters.demand import FINE_HOURS
from markets.ancillary.rules.services import Service, capacity_price, power
from markets.balancing import queries as balancing
from mms.core import calendar, clock, rulebook
from mms.core.actors import Actor
from mms.core.quantities import lira, price
from mms.core.text import Message, msg


def charges(month: date) -> list[Charge]:
    end = calendar.add_months(month, 1)
    cuts = list(demand.standing_cuts(month, end))
    instructed = [row for row in cuts if row.trip is None]
    return [
        *_capacity(month, end),
        *_reserve_energy(instructed, month, end),
        *_shortfalls(instructed, month, end),
        *_instant([row for row in cuts if row.trip], month, end),
        *(_unrecorded(row, month) for row in cuts if row.delivery is None and row.ends_at <= clock.now()),
    ]


def own_charges(*, actor: Actor, month: date) -> list[Charge]:
    """As far as they are known now."""
    own = own_id(actor)
    return [charge for charge in charges(month) if own in (None, charge.participant_id)]


def _of(signed: Agreement) -> partial[Charge]:
    return partial(Charge, signed.participant_id, signed.unit_id, Service(signed.service))


def _capacity(month: date, end: date) -> Iterator[Charge]:
    """TTYRM × TTYKB for each day that has begun, and on which the unit was certified (ASR 8(3))."""
    signed = list(qualification.agreements_during(Service.DEMAND_RESERVE, month, end).exclude(unit=None))
    if not signed:
        return
    changes, until = demand.accepted_changes_of(each.pk for each in signed), min(end, clock.today() + calendar.DAY)
    for day, certified in qualification.certified_by_day(Service.DEMAND_RESERVE, month, max(month, until)).items():
        starts = [calendar.hour_start(day, hour) for hour in range(calendar.hours_in_day(day))]
        for each in signed:
            held = certified.get(each.unit_id or 0)
            if not (each.holds_on(day) and held and held.participant_id == each.participant_id):
                continue
            for kw, hours in Counter(demand.volume_at(each, changes[each.pk], start) for start in starts).items():
                yield _of(each)(
                    "reserve_capacity",
                    msg("Reserve capacity"),
                    rules.amount(kw=kw, price_kurus=each.price_kurus, minutes=60 * hours),
                    "Σ TTYRM × TTYKB",
                    (
                        (msg("Reserve (TTYRM)"), power(kw)),
                        (msg("Hourly capacity fee (TTYKB)"), capacity_price(each.price_kurus)),
                        (msg("Hours"), hours),
                    ),
                    "ASR 31/D",
                    day,
                )


def _measured(row: LoadCut) -> tuple[tuple[Message, object], ...]:
    assert row.delivery is not None
    return (
        (msg("Called for"), power(row.called_kw)),
        (msg("Basic consumption value"), power(row.delivery.baseline_kw)),
        (msg("Load while cut"), power(row.delivery.load_kw)),
    )


def _reserve_energy(cuts: list[LoadCut], month: date, end: date) -> Iterator[Charge]:
    prices = balancing.system_prices(month, end) if cuts else {}
    for row in cuts:
        kw = row.delivered_kw or 0
        for day, hour, minutes in demand.served_hours(row, month, end):
            title, kurus = msg("Load reduced on instruction: awaits the hour's prices"), 0
            inputs = [*_measured(row), (msg("Load changed (TTYTM)"), power(kw)), (msg("Minutes (TTYHS)"), minutes)]
            if known := prices.get((row.unit.zone_id, day, hour)):
                title = msg("Load reduced on instruction")
                paid = rules.reserve_energy_price(mcp_kurus=known.mcp_kurus, smp_kurus=known.smp_kurus)
                kurus = rules.amount(kw=kw, price_kurus=paid, minutes=minutes)
                inputs += [(msg("MCP (NPTF)"), price(known.mcp_kurus)), (msg("SMP (SMF)"), price(known.smp_kurus))]
            formula = "TTYTM × max(NPTF; SMF) × TTYHS / 60"
            yield _of(row.agreement)("reserve_energy", title, kurus, formula, tuple(inputs), "ASR 31/D", day, hour)


def _shortfalls(cuts: list[LoadCut], month: date, end: date) -> Iterator[Charge]:
    """An instruction's minutes with the load cut, and those after it came back, are judged apart."""
    for row in (row for row in cuts if row.outcome is Outcome.SHORT):
        terms = demand.terms(row.agreement)
        spans = ((row.starts_at, row.served_until, row.delivered_kw or 0), (row.served_until, row.ends_at, 0))
        for since, until, kw in spans if terms.shortfall_fee_kurus else ():
            missing_kw = rules.chargeable_shortfall(
                called_kw=row.called_kw, delivered_kw=kw, tolerance_percent=terms.tolerance_percent
            )
            for day, hour, minutes in rules.minutes_by_hour(since, until):
                if missing_kw and month <= day < end:
                    yield _of(row.agreement)(
                        "reserve_shortfall",
                        msg("Non-performance fee"),
                        -rules.amount(kw=missing_kw, price_kurus=terms.shortfall_fee_kurus, minutes=minutes),
                        "−(P − TTYTM) × F × t / 60",
                        (
                            (msg("Instructed (P)"), power(row.called_kw)),
                            (msg("Load changed (TTYTM)"), power(kw)),
                            (msg("Tolerance, %"), terms.tolerance_percent),
                            (msg("Agreed fee (F)"), price(terms.shortfall_fee_kurus)),
                            (msg("Minutes (t)"), minutes),
                        ),
                        "ASR 31/F",
                        day,
                        hour,
                    )


def _interruptions(row: LoadCut, month: date, end: date) -> Iterator[Charge]:
    kw, bid_kurus = row.delivered_kw or 0, row.agreement.price_kurus
    for day, hour, minutes in demand.served_hours(row, month, end):
        yield _of(row.agreement)(
            "interruption",
            msg("Load interrupted by relays"),
            rules.amount(kw=kw, price_kurus=bid_kurus, minutes=minutes),
            "TKKYM × TKTF × TKHS / 60",
            (
                *_measured(row),
                (msg("Load interrupted (TKKYM)"), power(kw)),
                (msg("Bid price (TKTF)"), price(bid_kurus)),
                (msg("Minutes (TKHS)"), minutes),
            ),
            "ASR 37",
            day,
            hour,
        )


class _Violation(NamedTuple):
    cut: LoadCut
    volume_kw: int


def _violations(first: date, end: date) -> dict[int, list[_Violation]]:
    """By participant, failures by its fault, outside the hours for which it was excused (ASR 38(2))."""
    trips = demand.standing_cuts(first, end).filter(trip__isnull=False, starts_at__gte=calendar.day_start(first))
    failed = [row for row in trips if row.outcome is Outcome.AT_FAULT]
    changes, found = demand.accepted_changes_of(row.agreement_id for row in failed), defaultdict(list)
    for row in failed:
        if kw := demand.volume_at(row.agreement, changes[row.agreement_id], row.starts_at):
            found[row.agreement.participant_id].append(_Violation(row, kw))
    return found


def _instant(cuts: list[LoadCut], month: date, end: date) -> Iterator[Charge]:
    if not cuts:
        return
    earned: dict[int, list[Charge]] = defaultdict(list)
    for row in cuts:
        earned[row.agreement.participant_id] += _interruptions(row, month, end)
    violations = _violations(min(month, *(row.agreement.valid_from for row in cuts)), end)
    start = calendar.day_start(month)
    for participant_id, own in earned.items():
        failed = [each for each in violations[participant_id] if each.cut.starts_at >= start]
        yield from [_forfeit(failed[0].cut, sum(charge.amount_kurus for charge in own))] if failed else own
        for first in {each.cut.agreement_id: each for each in reversed(failed)}.values():
            since = calendar.day_start(first.cut.agreement.valid_from)
            if before := [each for each in violations[participant_id] if since <= each.cut.starts_at < start]:
                yield _fine(first, before[0].cut)


def _forfeit(row: LoadCut, earned_kurus: int) -> Charge:
    """No payment is made, so there is neither a payment nor a fee to invoice."""
    inputs = ((msg("Earned in the month (TKT)"), lira(earned_kurus)), (msg("Failed at"), row.starts_at))
    title = msg("The month's payment is withheld")
    charge = _of(row.agreement)("interruption_withheld", title, 0, "TKT × 0", inputs, "ASR 38(1)")
    return replace(charge, day=calendar.day_of(row.starts_at))


def _fine(violation: _Violation, earlier: LoadCut) -> Charge:
    row, kw = violation
    day, signed = calendar.day_of(row.starts_at), row.agreement
    book = rulebook.on(day)
    return _of(signed)(
        "interruption_fine",
        msg("Fine for a repeated failure"),
        -rules.fine(rules=book, reserve_kw=kw, price_kurus=signed.price_kurus),
        "−P × TKTF × h",
        (
            (msg("Bid volume (P)"), power(kw)),
            (msg("Bid price (TKTF)"), price(signed.price_kurus)),
            (msg("Hours (h)"), book[FINE_HOURS]),
            (msg("First failed at"), earlier.starts_at),
        ),
        "ASR 38(1)",
        day,
    )


def _unrecorded(row: LoadCut, month: date) -> Charge:
    """Worth nothing yet, but on the notice, so that the provider sees what is outstanding."""
    inputs = ((msg("Called for"), power(row.called_kw)), (msg("From"), row.starts_at))
    title, day = msg("Delivery not recorded yet"), max(month, calendar.day_of(row.starts_at))
    return _of(row.agreement)("delivery_awaited", title, 0, "0", inputs, "ASR 9", day)


CHARGES = [charges]
