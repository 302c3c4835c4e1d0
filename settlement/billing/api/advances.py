"""Advance notices over REST."""

from datetime import date

from django.db.models import QuerySet

from mms.core import api
from mms.core.actors import Role
from settlement.billing import queries
from settlement.billing.models import AdvanceNotice
from settlement.billing.rules.advances import Market


class AdvanceShape(api.Shape):
    number = api.Text(help_text="Also the payment reference.")
    participant = api.Text(source="participant.code")
    day = api.Day(help_text="The delivery day of the auction that it follows.")
    notified_at = api.Instant()
    payable = api.Lira(source="payable_kurus")
    receivable = api.Lira(source="receivable_kurus")
    net = api.Lira(source="net_kurus", help_text="Positive when owed to the participant.")
    due_at = api.Instant(source="item.due_at", allow_null=True)
    outstanding = api.Lira(source="item.outstanding_kurus", allow_null=True)


class AdvanceHourShape(api.Shape):
    market = api.Choice(Market)
    day = api.Day()
    hour = api.Whole()
    sold_lots = api.Whole()
    sales = api.Lira(source="sales_kurus")
    bought_lots = api.Whole()
    purchases = api.Lira(source="purchases_kurus")


class AdvanceQuery(api.Shape):
    day = api.Day(required=False)


class Advances(api.Endpoint):
    roles = queries.ADVANCE_READERS

    @api.handles(query=AdvanceQuery, returns=AdvanceShape, paged=True)
    def get(self, day: date | None = None) -> QuerySet[AdvanceNotice]:
        """List advance notices, newest first."""
        return queries.advance_notices(actor=self.actor, day=day)


class OneAdvance(api.Endpoint):
    roles = queries.ADVANCE_READERS

    @api.handles(returns=AdvanceShape)
    def get(self, number: str) -> AdvanceNotice:
        """Read an advance notice."""
        return queries.advance_notice(actor=self.actor, number=number)


class AdvanceHours(api.Endpoint):
    roles = (Role.PARTICIPANT, Role.MARKET_OPERATOR)

    @api.handles(returns=AdvanceHourShape, many=True)
    def get(self, number: str) -> list[queries.AdvanceHour]:
        """Read an advance notice's trades by hour."""
        return queries.advance_hours(actor=self.actor, number=number)
