"""Between the exchange's offers, whose periods count from 1, and our orders, whose hours count from 0."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime

from rest_framework import serializers

from markets.dayahead.models import Order
from markets.dayahead.queries import results
from markets.dayahead.rules.auction import DEFAULT_ZONE, HourlyOrder, IndivisibleOrder
from markets.dayahead.rules.kinds import OrderKind
from mms.core import api, calendar, quantities
from mms.core.errors import Refusal, refusal
from mms.core.text import Message, msg
from mms.transparency.exchange.door import Json, Lenient, MarketDay

_CURRENCY = "TRY"
_MOST_ITEMS = 1000  # Far above the rulebook's limits, which have their own messages.
_LONGEST_DAY = 25
_IDS_PER_ENTRY = 100


class _Price(Lenient):
    index = api.Whole(default=0)
    price = api.Lira()
    amount = api.Whole()


class _Detail(Lenient):
    startPeriod = api.Whole(min_value=1, max_value=_LONGEST_DAY)
    endPeriod = api.Whole(min_value=1, max_value=_LONGEST_DAY, default=None, allow_null=True)
    duration = api.Whole(min_value=1, max_value=_LONGEST_DAY, default=None, allow_null=True)
    block = api.Text(default=None, allow_null=True, allow_blank=True)
    relatedBlock = api.Text(default=None, allow_null=True, allow_blank=True)
    offerPrices = serializers.ListField(child=_Price(), allow_empty=False, max_length=_MOST_ITEMS)


class Typed(Lenient):
    offerType = serializers.ChoiceField([kind.name for kind in OrderKind], default=None, allow_null=True)


class Offer(Typed):
    deliveryDay = MarketDay()
    regionCode = api.Text(default=DEFAULT_ZONE)
    currencyCode = serializers.ChoiceField([_CURRENCY, "TL"], default=_CURRENCY)
    offerDetails = serializers.ListField(child=_Detail(), allow_empty=False, max_length=_MOST_ITEMS)


def curves(details: Sequence[Json], zone: str) -> list[HourlyOrder]:
    found = []
    for position, detail in enumerate(details):
        if detail["endPeriod"] not in (None, detail["startPeriod"]) or detail["duration"] not in (None, 1):
            raise _wrong(position, "endPeriod", msg("An hourly offer's detail is for one period."))
        hour, points = detail["startPeriod"] - 1, _in_order(detail)
        prices, lots = (tuple(point[key] for point in points) for key in ("price", "amount"))
        found.append(HourlyOrder(str(hour), hour, prices, lots, zone))
    return found


def indivisibles(details: Sequence[Json], kind: OrderKind, zone: str) -> list[IndivisibleOrder]:
    return [_indivisible(position, detail, kind, zone) for position, detail in enumerate(details)]


def _indivisible(position: int, detail: Json, kind: OrderKind, zone: str) -> IndivisibleOrder:
    start, end, points = detail["startPeriod"], detail["endPeriod"], _in_order(detail)
    if end is None or end < start:
        raise _wrong(position, "endPeriod", msg("Give a last period that is not before the first."))
    is_block = kind is OrderKind.BLOCK
    hours = end - start + 1 if is_block else detail["duration"] or len(points)
    if detail["duration"] not in (None, hours):
        raise _wrong(position, "duration", msg("These periods last {hours} hours.", hours=hours))
    if len(points) not in (1, hours) or len({point["price"] for point in points}) > 1:
        message = msg("Give one amount, or one for each of the {hours} hours, all at the same price.", hours=hours)
        raise _wrong(position, "offerPrices", message)
    lots = tuple(point["amount"] for point in points) * (hours // len(points))
    name, parent = detail["block"] or f"{kind.name}-{position + 1}", detail["relatedBlock"] or None
    return IndivisibleOrder(name, start - 1, points[0]["price"], lots, parent, None if is_block else end - 1, zone)


def _in_order(detail: Json) -> list[Json]:
    return sorted(detail["offerPrices"], key=lambda point: point["index"])


def _wrong(position: int, field: str, message: Message) -> Refusal:
    return refusal(message, field=f"offerDetails[{position}].{field}")


def written(when: date | datetime) -> str:
    """As in 2016-04-22T00:00:00.000+0300."""
    local = (when if isinstance(when, datetime) else calendar.day_start(when)).astimezone(calendar.ISTANBUL)
    return f"{local:%Y-%m-%dT%H:%M:%S}.{local.microsecond // 1000:03}{local:%z}"


def entry_of(offer_detail_id: int) -> int:
    """A detail's id is its order's entry number, then two digits for its position in the order."""
    return offer_detail_id // _IDS_PER_ENTRY


def offer(order: Order) -> Json:
    details = enumerate(_details(order), order.pk * _IDS_PER_ENTRY)
    return {
        "deliveryDay": written(order.day),
        "offerType": OrderKind(order.kind).name,
        "regionCode": order.zone.code,
        "currencyCode": _CURRENCY,
        "offerVersion": order.version,
        "user": order.entered_by,
        "lastModifyDate": written(order.entered_at),
        "offerDetails": [{"offerDetailId": number, **detail} for number, detail in details],
    }


def _details(order: Order) -> Iterator[Json]:
    def detail(first: int, last: int, hours: int, points: Sequence[Sequence[int]]) -> Json:
        prices = [
            {"index": index, "price": quantities.to_decimal(kurus, 2), "amount": lots}
            for index, (kurus, lots) in enumerate(points, 1)
        ]
        names = {"block": order.name or None, "relatedBlock": order.parent or None}
        return {"startPeriod": first + 1, "endPeriod": last + 1, "duration": hours, **names, "offerPrices": prices}

    for hour, points in order.curves:
        yield detail(hour, hour, 1, points)
    if order.first_hour is not None and order.price_kurus is not None:
        profile = order.profile_lots
        last = order.first_hour + len(profile) - 1 if order.window_end is None else order.window_end
        amounts = profile[:1] if len(set(profile)) == 1 else profile
        yield detail(order.first_hour, last, len(profile), [(order.price_kurus, lots) for lots in amounts])


def hourly_results(order: Order) -> Iterator[Json]:
    for (hour, _), (lots, kurus) in zip(order.curves, results.matches_of(order), strict=False):
        yield _result(order, hour, hour, 1) | _match(hour, lots, kurus)


def indivisible_results(fate: results.Fate, prices_kurus: Sequence[int]) -> Iterator[Json]:
    """A row for each hour of an accepted order, and one without volume for any other."""
    order, start = fate.outcome.order, fate.outcome.first_hour
    (detail,) = _details(order)
    asked = _result(order, detail["startPeriod"] - 1, detail["endPeriod"] - 1, detail["duration"])
    if start is None:
        yield asked | {"matchedPeriod": None, "volume": 0, "marketTradePrice": None}
        return
    for hour, lots in enumerate(order.profile_lots, start):
        yield asked | _match(hour, lots, prices_kurus[hour])


def _result(order: Order, first: int, last: int, hours: int) -> Json:
    names = {"offerType": OrderKind(order.kind).name, "offerName": order.name or None, "offerVersion": order.version}
    return {"period": first + 1, "endPeriod": last + 1, "duration": hours, **names}


def _match(hour: int, lots: int, price_kurus: int) -> Json:
    return {"matchedPeriod": hour + 1, "volume": lots, "marketTradePrice": quantities.to_decimal(price_kurus, 2)}
