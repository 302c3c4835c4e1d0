"""The market operator's day: its progress, its files, and its interventions."""

from datetime import date, datetime
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from rest_framework import serializers

from markets.dayahead import books, imports, operations
from markets.dayahead.api.orders import OrderShape, SubmissionShape, UploadQuery, submit
from markets.dayahead.models import Intervention, Order
from markets.dayahead.queries import book, console, orders, progress
from markets.dayahead.rules.kinds import Deadline, InterventionKind
from mms.core import api, web
from mms.core.actors import USER_ROLES, Role


class SearchShape(api.Shape):
    best = api.Lira(source="surplus_kurus")
    bound = api.Lira(source="bound_kurus")
    seconds = api.Whole()


class ProgressShape(api.Shape):
    participants = api.Whole(source="counts.participants", help_text="Those with orders in force.")
    hourly = api.Whole(source="counts.hourly")
    blocks = api.Whole(source="counts.blocks")
    flexible = api.Whole(source="counts.flexible")
    left_out = api.Whole()
    search = SearchShape(allow_null=True, help_text="Null unless the auction is being cleared.")


class VerdictShape(api.Shape):
    faults = serializers.ListField(child=api.Text(), help_text="Empty if the result is legal.")


class InterventionShape(api.Shape):
    day = api.Day()
    type = api.Choice(InterventionKind, source="kind")
    announcement = api.Wording()
    reason = api.Text()
    made_at = api.Instant()


class ReasonShape(api.Shape):
    reason = api.Text(help_text="It is announced to everybody.")


class TimeFrameShape(ReasonShape):
    gate = api.Instant(required=False)
    check = api.Instant(required=False, help_text="A deadline left out keeps its distance from the one before.")
    results = api.Instant(required=False)
    objections = api.Instant(required=False)
    final = api.Instant(required=False)


class ReopeningShape(TimeFrameShape):
    gate = api.Instant()
    price_cap = api.Lira(source="cap_kurus")


class FallbackShape(ReasonShape):
    similar_day = api.Day()


class RelayShape(api.Shape):
    participant = api.Text()
    received_at = api.Instant(help_text="When the call or fax came.")
    note = api.Text(help_text="From whom it came.")


class RelayedSubmissionShape(RelayShape, SubmissionShape):
    pass


class RelayedUploadQuery(RelayShape, UploadQuery):
    pass


class _OperatorEndpoint(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)


class DayProgress(_OperatorEndpoint):
    @api.handles(returns=ProgressShape)
    def get(self, day: date) -> dict[str, object]:
        """Read how many orders are in, and how far the auction's search is."""
        return {
            "search": console.search(actor=self.actor, day=day),
            "counts": book.counts(day),
            "left_out": orders.left_out(actor=self.actor, day=day).count(),
        }


class Verdict(_OperatorEndpoint):
    @api.handles(returns=VerdictShape)
    def get(self, day: date, number: int) -> dict[str, object]:
        """Have the checker verify a stored run again."""
        return {"faults": [str(fault) for fault in console.faults(actor=self.actor, day=day, number=number)]}


class DayBook(_OperatorEndpoint):
    @api.handles(file="text/csv")
    def get(self, day: date) -> HttpResponse:
        """Download the order book as it stands, for `mms clear`."""
        return web.download(books.write_book(console.book(actor=self.actor, day=day)), f"book-{day}.csv")


class DayLines(_OperatorEndpoint):
    @api.handles(file="text/csv")
    def get(self, day: date) -> HttpResponse:
        """Download the trade limits as they stand, for `mms clear --lines`."""
        return web.download(books.write_limits(console.book(actor=self.actor, day=day)), f"lines-{day}.csv")


class RunLines(_OperatorEndpoint):
    @api.handles(file="text/csv")
    def get(self, day: date, number: int) -> HttpResponse:
        """Download the trade limits that a run read, for `mms clear --lines`."""
        read = console.book(actor=self.actor, day=day, number=number)
        return web.download(books.write_limits(read), f"lines-{day}-{number}.csv")


class Interventions(api.Endpoint):
    roles = USER_ROLES

    @api.handles(returns=InterventionShape, many=True)
    def get(self, day: date) -> QuerySet[Intervention]:
        """List what the market operator has announced about a day."""
        return progress.interventions(day)


class Deadlines(_OperatorEndpoint):
    @api.handles(body=TimeFrameShape, returns=InterventionShape, status=201)
    def post(self, day: date, reason: str, **times: datetime) -> Intervention:
        """Move a day's deadlines.
        Moving a gate that has closed reopens it, and voids the day's runs so far."""
        asked = {Deadline(name): time for name, time in times.items()}
        return operations.move_deadlines(actor=self.actor, day=day, times=asked, reason=reason)


class Reopening(_OperatorEndpoint):
    @api.handles(body=ReopeningShape, returns=InterventionShape, status=201)
    def post(self, day: date, reason: str, cap_kurus: int, **times: datetime) -> Intervention:
        """Reopen the gate with a higher price cap, after supply fell short of demand."""
        asked = {Deadline(name): time for name, time in times.items()}
        return operations.reopen_gate(actor=self.actor, day=day, cap_kurus=cap_kurus, times=asked, reason=reason)


class Fallback(_OperatorEndpoint):
    @api.handles(body=FallbackShape, returns=InterventionShape, status=201)
    def post(self, day: date, similar_day: date, reason: str) -> Intervention:
        """Make a similar day's prices and confirmations final for a day that cannot be cleared."""
        return operations.fall_back(actor=self.actor, day=day, similar_day=similar_day, reason=reason)


class RelayedOrders(_OperatorEndpoint):
    @api.handles(body=RelayedSubmissionShape, returns=OrderShape, many=True, status=201)
    def post(self, participant: str, received_at: datetime, note: str, **submission: Any) -> list[Order]:
        """Enter orders that a participant sent by telephone or fax."""
        return submit(self.actor, relayed=operations.Relayed(participant, received_at, note), **submission)


class RelayedOrdersFile(api.ImportEndpoint):
    roles, importer, query = (Role.MARKET_OPERATOR,), imports.RELAYED_ORDERS, RelayedUploadQuery


class RelayedWithdrawal(_OperatorEndpoint):
    @api.handles(body=RelayShape, returns=OrderShape, status=201)
    def post(self, entry: int, participant: str, received_at: datetime, note: str) -> Order:
        """Withdraw an order as a participant asked by telephone or fax."""
        relayed = operations.Relayed(participant, received_at, note)
        withdrawal = operations.withdraw_order(actor=self.actor, entry=entry, relayed=relayed)
        return orders.entry(actor=self.actor, number=withdrawal.pk)
