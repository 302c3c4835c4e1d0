"""Each published auction, verified again from its stored orders, and its money worked out again. One day at a time."""

from collections.abc import Mapping
from dataclasses import asdict

from django.db.models import Q

from markets.dayahead.models import Auction, Confirmation, Exclusion
from markets.dayahead.queries import book as stored
from markets.dayahead.rules.amounts import Account, Amounts, DayAmounts, day_amounts
from markets.dayahead.rules.auction import Result, check
from markets.dayahead.rules.kinds import OrderKind
from mms.auditing.examination import Examination
from mms.core import calendar
from mms.core.quantities import lira, volume
from mms.core.text import Message, msg

_PARTS = {
    "bought_lots": msg("Volume bought"),
    "sold_lots": msg("Volume sold"),
    "sales_kurus": msg("Sales"),
    "purchases_kurus": msg("Purchases"),
    "sales_shortfall_kurus": msg("Shortfall payment on sales"),
    "purchases_shortfall_kurus": msg("Shortfall payment on purchases"),
    "sales_funding_kurus": msg("Difference amount: shortfalls on sales"),
    "purchases_funding_kurus": msg("Difference amount: shortfalls on purchases"),
    "rounding_kurus": msg("Difference amount: rounding"),
}


def examine(exam: Examination) -> None:
    published = Auction.objects.filter(Q(publication__isnull=False) | Q(final__isnull=False))
    for auction in published.filter(day__range=exam.period.days).order_by("day", "number").iterator(chunk_size=1):
        exam.examined += 1
        place = msg("Auction of {day}, run {number}", day=auction.day, number=auction.number)
        with exam.reading(place):
            _examine_run(exam, place, auction)


def _examine_run(exam: Examination, place: Message, auction: Auction) -> None:
    assembled, result = stored.book_of(auction), stored.result_of(auction)
    if auction.is_final and not auction.similar_to_id:
        _examine_admission(exam, place, auction)
    if problems := check(assembled.book, result):
        for problem in problems:
            exam.find(_in_hour(place, problem.place.get("hour")), msg("{problem}", problem=problem))
        return  # Amounts that were worked out from a wrong result would prove nothing.
    owners = {name: order.participant_id for name, order in assembled.orders.items()}
    amounts = day_amounts(assembled.book, result, owners)
    confirmations = {
        Account(row.participant_id, row.zone.code): row for row in auction.confirmations.select_related("zone")
    }
    _examine_confirmations(exam, place, confirmations, amounts, calendar.hours_in_day(auction.day))
    _examine_zones(exam, place, auction, result, amounts)
    cause = msg("The congestion income is {found}, but the result gives {expected}.")
    exam.compare(place, auction.congestion_income_kurus, amounts.congestion_income_kurus, cause)
    cause = msg("The confirmations add up to {found}, but must add up to {expected} (DUY 99).")
    exam.compare(place, sum(row.net_kurus for row in confirmations.values()), -amounts.congestion_income_kurus, cause)


def _examine_admission(exam: Examination, place: Message, auction: Auction) -> None:
    """An order that was acknowledged is in the binding run, unless the check after the gate left it out."""
    left_out = Exclusion.objects.filter(validation=auction.validation).values("order_id")
    due = stored.in_force(auction.day).exclude(pk__in=left_out).exclude(kind=OrderKind.HOURLY, curves=[])
    admitted, read = set(due.values_list("pk", flat=True)), set(auction.order_ids)
    for order in sorted(admitted - read):
        exam.find(place, msg("Order {order} is in force, but took no part.", order=order))
    for order in sorted(read - admitted):
        exam.find(place, msg("Order {order} took part, but is not in force.", order=order))


def _examine_confirmations(
    exam: Examination, place: Message, confirmations: Mapping[Account, Confirmation], amounts: DayAmounts, hours: int
) -> None:
    nothing = Amounts.nothing(hours)
    for key in sorted(confirmations.keys() | amounts.accounts.keys()):
        own = msg("{place}, {code}, {zone}", place=place, code=exam.code(key.participant_id), zone=key.zone)
        expected = amounts.accounts.get(key, nothing)
        if key not in confirmations:
            if expected != nothing:
                exam.find(own, msg("It traded, but has no confirmation."))
            continue
        for name, due in asdict(expected).items():
            _examine_part(exam, own, name, getattr(confirmations[key], name), due)


def _examine_zones(exam: Examination, place: Message, auction: Auction, result: Result, amounts: DayAmounts) -> None:
    for row in auction.zone_results.select_related("zone").order_by("zone__code"):
        zone, hours = row.zone.code, range(len(row.prices_kurus))
        own = msg("{place}, {zone}", place=place, zone=zone)
        if tuple(row.prices_kurus) != result.prices_kurus.get(zone, tuple(row.prices_kurus)):
            exam.find(own, msg("Its prices are not those of the similar day that it copies (DUY 65(2))."))
        accounts = [account for key, account in amounts.accounts.items() if key.zone == zone]
        for name in ("bought_lots", "sold_lots"):
            due = [sum(getattr(account, name)[hour] for account in accounts) for hour in hours]
            _examine_part(exam, own, name, getattr(row, name), due)


def _examine_part(exam: Examination, place: Message, name: str, found: int | list[int], due: int | list[int]) -> None:
    if found == due:
        return
    if isinstance(found, list) and isinstance(due, list):
        for hour, pair in enumerate(zip(found, due, strict=True)):
            _examine_part(exam, _in_hour(place, hour), name, *pair)
    elif isinstance(found, int) and isinstance(due, int):
        figure = volume if name.endswith("_lots") else lira
        cause = msg(
            "{part}: {found} is stored, but the result gives {expected}.",
            part=_PARTS[name],
            found=figure(found),
            expected=figure(due),
        )
        exam.find(place, cause)


def _in_hour(place: Message, hour: int | str | None) -> Message:
    return place if hour is None else msg("{place}, hour {hour}", place=place, hour=hour)
