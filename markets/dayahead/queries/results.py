"""Results. Published prices and totals are for everybody; a confirmation is its owner's and the market operator's."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from django.db.models import BigIntegerField, F, Func, Q, QuerySet, Sum

from markets.dayahead.models import Auction, Confirmation, Exclusion, Order, Outcome, ZoneResult
from markets.dayahead.queries import book as stored
from markets.dayahead.queries import progress
from markets.dayahead.queries.orders import READERS
from markets.dayahead.rules import auction as solver
from markets.dayahead.rules.kinds import OrderKind
from markets.dayahead.rules.reasons import Verdict, explain, explain_exclusion, explain_turn
from mms.core import calendar
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import Message, in_my_language, msg


@dataclass(frozen=True)
class Fate:
    """How a block or flexible order fared, and why. The outcome of one that was left out is not a stored row."""

    outcome: Outcome
    verdict: Verdict
    reason: Message


def announced(*, day: date) -> list[ZoneResult]:
    """The latest published result of each zone, interim or final; nothing before publication."""
    published = progress.publication(day)
    results = ZoneResult.objects.filter(auction=published.auction) if published else ZoneResult.objects.none()
    return list(results.select_related("zone", "auction__final").order_by("zone_id"))


def announced_in(*, day: date, zone: str) -> ZoneResult:
    if result := next((result for result in announced(day=day) if result.zone.code == zone), None):
        return result
    raise not_found(msg("No day-ahead result has been published for {day} in zone {zone}.", day=day, zone=zone))


def curves(*, actor: Actor, day: date, zone: str, hour: int) -> solver.HourCurves:
    """A published hour's summed supply and demand, with the accepted block and flexible orders. They name nobody."""
    actor.require(*READERS)
    auction = announced_in(day=day, zone=zone).auction
    if not 0 <= hour < calendar.hours_in_day(day):
        raise not_found(msg("{day} has no hour {hour}.", day=day, hour=hour))
    book = stored.hour_of(auction, zone=zone, hour=hour)
    return solver.hour_curves(book, hour, zone=zone, result=stored.result_of(auction, with_hourly=False))


def auctions(*, actor: Actor, day: date) -> QuerySet[Auction]:
    actor.require(Role.MARKET_OPERATOR)
    return Auction.objects.filter(day=day).select_related("publication", "final", "similar_to").order_by("-number")


def _issued(actor: Actor) -> QuerySet[Confirmation]:
    actor.require(*READERS)
    issued = Confirmation.objects.filter(auction__publication__isnull=False)
    issued = issued.select_related("participant", "zone", "auction__publication", "auction__final")
    issued = issued.defer("auction__order_ids")
    return issued.filter(participant_id=actor.require_participant()) if actor.role is Role.PARTICIPANT else issued


def confirmations(*, actor: Actor, day: date) -> QuerySet[Confirmation]:
    """Those of every published run, the latest run first."""
    return _issued(actor).filter(auction__day=day).order_by("-auction__number", "participant__code", "zone_id")


def current_confirmations(*, actor: Actor, day: date) -> QuerySet[Confirmation]:
    published = progress.publication(day)
    return confirmations(actor=actor, day=day).filter(auction_id=published.auction_id if published else 0)


def with_totals(rows: QuerySet[Confirmation]) -> QuerySet[Confirmation]:
    """With the day's sums, so that the database can sort and total a thousand of them."""

    def over_hours(series: str) -> Func:
        template = "(SELECT sum(part) FROM unnest(%(expressions)s) AS part)::bigint"
        return Func(series, template=template, output_field=BigIntegerField())

    difference = F("sales_funding_kurus") + F("purchases_funding_kurus") + F("rounding_kurus")
    summed: QuerySet[Confirmation] = rows.annotate(
        day_bought_lots=over_hours("bought_lots"),
        day_sold_lots=over_hours("sold_lots"),
        day_difference_kurus=difference,
        day_net_kurus=over_hours("sales_kurus") + over_hours("purchases_kurus") + difference,
    )
    return summed


def confirmation(*, actor: Actor, confirmation_id: int) -> Confirmation:
    if found := _issued(actor).filter(pk=confirmation_id).first():
        return found
    raise not_found(msg("There is no confirmation {number}.", number=confirmation_id))


def prices_of(confirmation: Confirmation) -> list[int]:
    return ZoneResult.objects.get(auction=confirmation.auction, zone=confirmation.zone).prices_kurus


@dataclass(frozen=True)
class Pots:
    """What a run shared among the participants, and the lots bought in all, which equal the lots sold."""

    sales_funding_kurus: int
    purchases_funding_kurus: int
    rounding_kurus: int
    traded_lots: int


def pots(auction: Auction) -> Pots:
    shares = ("sales_funding_kurus", "purchases_funding_kurus", "rounding_kurus")
    totals = auction.confirmations.aggregate(**{share: Sum(share, default=0) for share in shares})
    traded = sum(sum(lots) for lots in auction.zone_results.values_list("bought_lots", flat=True))
    return Pots(traded_lots=traded, **{share: int(kurus) for share, kurus in totals.items()})


def fates(confirmation: Confirmation) -> list[Fate]:
    """The block and flexible orders behind a confirmation, with those that the check left out."""
    return _fates(confirmation.auction, Q(order__participant=confirmation.participant, order__zone=confirmation.zone))


def day_fates(*, actor: Actor, day: date) -> list[Fate]:
    """Of the latest published run: a participant's own, and all for the market operator."""
    actor.require(*READERS)
    whose = Q(order__participant_id=actor.require_participant()) if actor.role is Role.PARTICIPANT else Q()
    published = progress.publication(day)
    return _fates(published.auction, whose) if published else []


def fate_of(order: Order) -> Fate | None:
    """Nothing before publication, or if this version took no part."""
    published = progress.publication(order.day)
    own = _fates(published.auction, Q(order__participant_id=order.participant_id)) if published else []
    return next((fate for fate in own if fate.outcome.order == order), None)


def matches_of(order: Order) -> list[tuple[int, int]]:
    """The published lots and price of each of an hourly order's curves, if it took part."""
    published = progress.publication(order.day)
    if not published or not (outcome := published.auction.outcomes.filter(order=order).first()):
        return []
    prices = published.auction.zone_results.get(zone=order.zone).prices_kurus
    return [(lots, prices[hour]) for (hour, _), lots in zip(order.curves, outcome.curve_lots, strict=False)]


def _fates(auction: Auction, whose: Q) -> list[Fate]:
    wanted, related = whose & ~Q(order__kind=OrderKind.HOURLY), ("order__zone", "order__participant")
    prices = dict(auction.zone_results.values_list("zone_id", "prices_kurus"))
    accounts: dict[tuple[int, int], list[Outcome]] = defaultdict(list)
    for outcome in auction.outcomes.filter(wanted).select_related(*related).order_by("order_id"):
        accounts[outcome.order.participant_id, outcome.order.zone_id].append(outcome)
    found = []
    for (_, zone_id), outcomes in accounts.items():
        own = [stored.indivisible_of(outcome.order) for outcome in outcomes]
        accepted = {o.order.name: o.first_hour for o in outcomes if o.first_hour is not None}
        found += [
            Fate(o, *explain_turn(order, accepted, prices[zone_id], o.shortfall_kurus, is_waived=o.is_waived))
            if auction.in_turn
            else Fate(o, *explain(order, own, accepted, prices[zone_id], o.shortfall_kurus, is_waived=o.is_waived))
            for o, order in zip(outcomes, own, strict=True)
        ]
    found += [
        Fate(Outcome(auction=auction, order=row.order), *explain_exclusion(in_my_language(row.reason)))
        for row in Exclusion.objects.filter(wanted, validation__auctions=auction).select_related(*related)
    ]
    return sorted(found, key=lambda fate: fate.outcome.order_id)
