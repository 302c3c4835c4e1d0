"""A day's timetable, prices, curves, confirmations and auction runs."""

from datetime import date

from django.db.models import QuerySet
from django.http import HttpResponse
from rest_framework import serializers

from markets.dayahead import books
from markets.dayahead.api.outcomes import FateShape
from markets.dayahead.models import Auction, Confirmation, ZoneResult
from markets.dayahead.queries import console, orders, progress, results
from markets.dayahead.rules.auction import DEFAULT_ZONE, HourCurves
from markets.dayahead.rules.kinds import Step
from mms.core import api, calendar, clock, rulebook, web
from mms.core.actors import USER_ROLES, Role
from mms.core.models import Run
from mms.core.rules.parameters import PRICE_CAP, PRICE_FLOOR


def _liras(source: str) -> serializers.ListField:
    return serializers.ListField(source=source, child=api.Lira())


def _lots(help_text: str = "By hour.") -> serializers.ListField:
    return serializers.ListField(child=api.Whole(), help_text=help_text)


class StageShape(api.Shape):
    step = api.Choice(Step, source="event.name")
    due_at = api.Instant()
    status = api.Choice(Run.Status, source="run.status", allow_null=True, help_text="Null until it falls due.")


class DeliveryDayShape(api.Shape):
    day = api.Day()
    hours = api.Whole()
    price_floor = api.Lira()
    price_cap = api.Lira()
    gate_opens_at = api.Instant(source="gate.opens_at")
    gate_closes_at = api.Instant(source="gate.closes_at")
    gate_is_open = api.Flag()
    objections_until = api.Instant(allow_null=True, help_text="Null until the confirmations are out.")
    steps = StageShape(many=True)


class PricesShape(api.Shape):
    day = api.Day(source="auction.day")
    zone = api.Text(source="zone.code")
    run = api.Whole(source="auction.number")
    final = api.Flag(source="auction.is_final")
    prices = _liras("prices_kurus")
    bought_lots = _lots()
    sold_lots = _lots()
    curtailed_lots = _lots("Cut from purchases (positive) or from sales (negative).")


class CurvesQuery(api.DayQuery):
    hour = api.Whole()
    zone = api.Text(default=DEFAULT_ZONE)


class CurvesShape(api.Shape):
    prices = _liras("prices_kurus")
    demand_lots = _lots("At each price.")
    supply_lots = _lots("At each price.")


class ConfirmationShape(api.Shape):
    id = api.Whole(help_text="The `subject_id` of an objection of the kind `day_ahead_confirmation`.")
    participant = api.Text(source="participant.code")
    day = api.Day(source="auction.day")
    zone = api.Text(source="zone.code")
    run = api.Whole(source="auction.number")
    final = api.Flag(source="auction.is_final")
    issued_at = api.Instant(source="auction.publication.published_at")
    bought_lots = _lots()
    sold_lots = _lots()
    sales = _liras("sales_kurus")
    purchases = _liras("purchases_kurus")
    sales_shortfall = _liras("sales_shortfall_kurus")
    purchases_shortfall = _liras("purchases_shortfall_kurus")
    sales_funding = api.Lira(source="sales_funding_kurus")
    purchases_funding = api.Lira(source="purchases_funding_kurus")
    rounding = api.Lira(source="rounding_kurus")
    difference = api.Lira(source="difference_kurus", help_text="The sum of the three shares above.")
    net = api.Lira(source="net_kurus", help_text="Amounts are positive when owed to the participant.")


class FullConfirmationShape(api.Shape):
    confirmation = ConfirmationShape()
    prices = _liras("prices_kurus")
    orders = FateShape(many=True, help_text="Its block and flexible orders.")


class ConfirmationQuery(api.DayQuery):
    history = api.Flag(default=False, help_text="List those that have been revised too.")


class AuctionShape(api.Shape):
    day = api.Day()
    run = api.Whole(source="number")
    cleared_at = api.Instant()
    duration_ms = api.Whole()
    optimal = api.Flag(source="is_optimal")
    published = api.Flag(source="is_published")
    final = api.Flag(source="is_final")
    price_floor = api.Lira(source="floor_kurus")
    price_cap = api.Lira(source="cap_kurus")
    similar_day = api.Day(source="similar_to.day", allow_null=True, help_text="The day that it copies, DUY 65(2).")
    surplus = api.Lira(source="surplus_kurus")
    bound = api.Lira(source="bound_kurus")
    congestion_income = api.Lira(source="congestion_income_kurus")


class DeliveryDay(api.Endpoint):
    roles = USER_ROLES

    @api.handles(returns=DeliveryDayShape)
    def get(self, day: date) -> dict[str, object]:
        """Read a delivery day's price limits, gate and steps."""
        rules, published = rulebook.on(day), progress.publication(day)
        gate = progress.gate(rules)
        return {
            "day": day,
            "hours": calendar.hours_in_day(day),
            "price_floor": rules[PRICE_FLOOR],
            "price_cap": rules[PRICE_CAP],
            "gate": gate,
            "gate_is_open": gate.is_open(clock.now()),
            "objections_until": progress.objections_until(published) if published else None,
            "steps": progress.stages(rules),
        }


class Prices(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=api.DayQuery, returns=PricesShape, many=True)
    def get(self, day: date) -> list[ZoneResult]:
        """List each zone's market clearing prices (PTF) and volumes.
        The list is empty until they are published."""
        return results.announced(day=day)


class Curves(api.Endpoint):
    roles = orders.READERS

    @api.handles(query=CurvesQuery, returns=CurvesShape)
    def get(self, day: date, hour: int, zone: str) -> HourCurves:
        """Read a published hour's summed supply and demand curves."""
        return results.curves(actor=self.actor, day=day, zone=zone, hour=hour)


class Confirmations(api.Endpoint):
    roles = orders.READERS

    @api.handles(query=ConfirmationQuery, returns=ConfirmationShape, paged=True)
    def get(self, day: date, history: bool) -> QuerySet[Confirmation]:
        """List a day's confirmations.
        A participant gets its own, and the market operator all."""
        return (results.confirmations if history else results.current_confirmations)(actor=self.actor, day=day)


class OneConfirmation(api.Endpoint):
    roles = orders.READERS

    @api.handles(returns=FullConfirmationShape)
    def get(self, confirmation_id: int) -> dict[str, object]:
        """Read a confirmation, with its prices and how each block and flexible order fared."""
        found = results.confirmation(actor=self.actor, confirmation_id=confirmation_id)
        return {"confirmation": found, "prices_kurus": results.prices_of(found), "orders": results.fates(found)}


class Auctions(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(returns=AuctionShape, many=True)
    def get(self, day: date) -> QuerySet[Auction]:
        """List a day's auction runs."""
        return results.auctions(actor=self.actor, day=day)


class AuctionBook(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(file="text/csv")
    def get(self, day: date, number: int) -> HttpResponse:
        """Download the order book that a run read, for `mms clear`."""
        book = console.book(actor=self.actor, day=day, number=number)
        return web.download(books.write_book(book), f"book-{day}-{number}.csv")
