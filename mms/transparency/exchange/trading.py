"""The day-ahead trading endpoints: an envelope around the operations and queries of `markets.dayahead`."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from datetime import date
from http import HTTPStatus

from django.db import transaction
from knox.models import AuthToken
from rest_framework.request import Request
from rest_framework.response import Response

from markets.dayahead import operations
from markets.dayahead.models import Order
from markets.dayahead.queries import book, orders, results
from markets.dayahead.rules import shapes
from markets.dayahead.rules.auction import DEFAULT_ZONE
from markets.dayahead.rules.kinds import OBJECTION_KIND, OrderKind
from mms.core import api, calendar, clock, objections, quantities, rulebook, tokens
from mms.core.errors import not_found, refusal
from mms.core.rules.parameters import PRICE_CAP, PRICE_FLOOR
from mms.core.text import msg
from mms.transparency.exchange import offers, tickets
from mms.transparency.exchange.door import Door, Json, Lenient, MarketDay, read
from registration.queries import register

_MAX_LISTED_DAYS = 31

_RESULT_TYPES: Mapping[int, str] = {
    HTTPStatus.UNAUTHORIZED: "SECURITYERROR",
    HTTPStatus.FORBIDDEN: "SECURITYERROR",
    HTTPStatus.TOO_MANY_REQUESTS: "SYSTEMERROR",
    HTTPStatus.SERVICE_UNAVAILABLE: "SYSTEMERROR",
}


def _envelope(code: int, description: str, result_type: str, body: Json | None) -> Json:
    return {"resultCode": str(code), "resultDescription": description, "resultType": result_type, "body": body}


class _Call(Door):
    shape: type[Lenient] = Lenient
    writes = False

    @abstractmethod
    def answer(self, asked: Json) -> Json:
        """The answer's body, for the request's body as `shape` has read it."""

    def token(self, request: Request) -> AuthToken:
        return tickets.spend(request.headers.get("gop-service-ticket", ""))

    def post(self, request: Request, **_: str) -> Response:
        self.actor.require_participant()
        if self.writes:
            tokens.require_writing(request.auth)
        if not isinstance(request.data, Mapping):
            raise refusal(msg("A request is an object with a header and a body."))
        with transaction.atomic():
            body = self.answer(read(self.shape, request.data.get("body") or {}))
        return Response(_envelope(0, "OK", "SUCCESS", body))

    def failure(self, status: int, code: str, causes: Sequence[str]) -> Response:
        envelope = _envelope(int(status), "\n".join(causes), _RESULT_TYPES.get(status, "BUSINESSERROR"), None)
        return Response(envelope, status=status if status in _RESULT_TYPES else HTTPStatus.OK)

    def cause(self, problem: Json) -> str:
        """Our messages count hours from 0, so the caller's period goes in front."""
        hour, cause = problem["place"].get("hour"), super().cause(problem)
        return cause if hour is None else str(msg("Period {period}: {cause}", period=int(hour) + 1, cause=cause))

    def kind(self, asked: Json) -> OrderKind:
        named = self.kwargs["kind"].upper()
        if named not in OrderKind.__members__:
            raise not_found(msg("An offer is hourly, block or flexible."))
        if asked["offerType"] not in (None, named):
            raise refusal(msg("This address is for {kind} offers.", kind=named), field="offerType")
        return OrderKind[named]

    def in_force(self, days: Sequence[date], zone: str, kind: OrderKind) -> list[Order]:
        """By day, and then by entry number."""
        wanted = {"zone": register.zone(zone), "kind": kind}
        first, *later = (orders.in_force(actor=self.actor, day=day).filter(**wanted).order_by() for day in days)
        return sorted(first.union(*later, all=True) if later else first, key=lambda order: (order.day, order.pk))


class Create(_Call):
    shape, writes = offers.Offer, True

    def answer(self, asked: Json) -> Json:
        kind, day, zone, details = self.kind(asked), asked["deliveryDay"], asked["regionCode"], asked["offerDetails"]
        if kind is OrderKind.HOURLY:
            entered = operations.submit_orders(actor=self.actor, day=day, hourly=offers.curves(details, zone))
        else:
            new = offers.indivisibles(details, kind, zone)
            # To this caller the types are separate sets, so it would not expect one to replace the other.
            others = orders.in_force(actor=self.actor, day=day).exclude(kind=kind)
            if taken := others.filter(name__in=[order.name for order in new]).first():
                raise refusal(msg("You have an order of another type named {name}.", name=taken.name), field="block")
            entered = operations.submit_orders(actor=self.actor, day=day, indivisible=new)
        return {"offers": [offers.offer(order) for order in entered]}


class _Range(offers.Typed):
    start = MarketDay()
    end = MarketDay()
    regionCode = api.Text(default=DEFAULT_ZONE)


class List(_Call):
    shape = _Range

    def answer(self, asked: Json) -> Json:
        kind, first, last = self.kind(asked), asked["start"], asked["end"]
        if not 0 <= (last - first).days < _MAX_LISTED_DAYS:
            raise refusal(msg("Ask for 1 to {limit} days.", limit=_MAX_LISTED_DAYS), field="end")
        days = calendar.days(first, last + calendar.DAY)
        return {"offers": [offers.offer(order) for order in self.in_force(days, asked["regionCode"], kind)]}


class _DayAndRegion(offers.Typed):
    deliveryDay = MarketDay()
    region = api.Text(default=DEFAULT_ZONE)


class Delete(_Call):
    shape, writes = _DayAndRegion, True

    def answer(self, asked: Json) -> Json:
        day = asked["deliveryDay"]
        if not (holding := self.in_force([day], asked["region"], self.kind(asked))):
            raise not_found(msg("You have no offer of this type for {day}.", day=day))
        if by_name := {order.name: book.indivisible_of(order) for order in holding if order.name}:
            holding.sort(key=lambda order: -len(shapes.lineage(by_name[order.name], by_name)))  # Children first.
        for order in holding:
            operations.withdraw_order(actor=self.actor, entry=order.pk)
        return {}


class Results(_Call):
    shape = _DayAndRegion

    def answer(self, asked: Json) -> Json:
        day, zone = asked["deliveryDay"], asked["region"]
        prices_kurus = results.announced_in(day=day, zone=zone).prices_kurus
        rows = [row for order in self.in_force([day], zone, OrderKind.HOURLY) for row in offers.hourly_results(order)]
        for fate in results.day_fates(actor=self.actor, day=day):
            if fate.outcome.order.zone.code == zone:
                rows += offers.indivisible_results(fate, prices_kurus)
        return {"optimizationSummaryByOrganizations": rows}


class _Objection(Lenient):
    offerDetailId = api.Whole(min_value=0, max_value=2**63 - 1)
    message = api.Text()


class Object(_Call):
    shape, writes = _Objection, True

    def answer(self, asked: Json) -> Json:
        """DUY 63(3): the objection is to the confirmation that the order is part of."""
        detail = asked["offerDetailId"]
        order = orders.entry(actor=self.actor, number=offers.entry_of(detail))
        confirmation = results.current_confirmations(actor=self.actor, day=order.day).filter(zone=order.zone).first()
        if confirmation is None:
            raise refusal(msg("You have no confirmation for {day} to object to.", day=order.day), "DUY 63(3)")
        filed = objections.file(
            actor=self.actor, kind=OBJECTION_KIND, subject_id=confirmation.pk, grounds=asked["message"]
        )
        return {"objectionId": filed.pk, "offerDetailId": detail}


class PriceLimits(_Call):
    def answer(self, asked: Json) -> Json:
        """Those of tomorrow, the day that is being traded."""
        rules, limits = rulebook.on(clock.today() + calendar.DAY), (PRICE_FLOOR, PRICE_CAP)
        changes = {since.first_day for p in limits for since in (*p.history, *rules.entered.get(p.key, ()))}
        following = min((day for day in changes if day > rules.day), default=None)
        return {
            "minimumPrice": quantities.to_decimal(rules[PRICE_FLOOR], 2),
            "maximumPrice": quantities.to_decimal(rules[PRICE_CAP], 2),
            "startDate": offers.written(max(rules.entry(limit).first_day for limit in limits)),
            "endDate": offers.written(following - calendar.DAY) if following else None,
        }
