"""Regional capacity leasing over the REST API. Bids and awards are those of any tender."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from rest_framework.serializers import ListField

from markets.ancillary.api.charges import ServiceChargeShape, shown
from markets.ancillary.models.grid import CapacityNeed, MinimumHours, Prequalification
from markets.ancillary.operations import leasing as operations
from markets.ancillary.queries import leasing as queries
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.leasing import Plant
from mms.core import api
from mms.core.actors import Role
from mms.core.errors import not_found
from mms.core.text import msg
from registration.rules.kinds import Fuel


class CapacityNeedShape(api.Shape):
    probability_percent = api.Units(6, source="probability_e8")
    target_percent = api.Units(6, source="target_e8")
    study = api.Text()


class MinimumHoursShape(api.Shape):
    fuel = api.Choice(Fuel)
    hours = ListField(child=api.Whole(), max_length=12, help_text="January to December.")


class NewPrequalificationShape(api.Shape):
    unit = api.Text(max_length=32)
    plant = api.Choice(Plant)
    capacity_mw = api.Units(3, source="capacity_kw")
    features = api.Text()


class PrequalificationShape(NewPrequalificationShape):
    id = api.Whole()
    is_qualified = api.Flag(allow_null=True)
    reason = api.Text()


class PrequalificationDecisionShape(api.Shape):
    is_qualified = api.Flag()
    reason = api.Text(required=False, allow_blank=True)


class WorkedMonthShape(api.Shape):
    unit = api.Text(max_length=32)
    month = api.Month()
    worked_hours = api.Whole()
    excused_days = ListField(child=api.Day(), max_length=31, required=False)


class LeasedMonthShape(api.Shape):
    unit = api.Text(source="lease.unit")
    energy_price = api.Lira(source="lease.energy_price_kurus")
    annual_price = api.Lira(source="lease.annual_price_kurus")
    minimum_hours = api.Whole(source="month_hours")
    worked_hours = api.Whole(allow_null=True)
    excused_days = ListField(child=api.Day())
    days_without_offers = ListField(child=api.Day(), source="unoffered")


class RankedLeaseBidShape(api.Shape):
    bid = api.Whole(source="bid.pk")
    unit = api.Text(source="bid.unit")
    unit_price = api.Lira(source="unit_price_kurus", help_text="BKKBF, in TL/MW.")


class Ranking(api.Endpoint):
    roles = READERS

    @api.handles(returns=RankedLeaseBidShape, many=True)
    def get(self, tender_id: int) -> list[queries.Ranked]:
        """List the leasing bids that I may see, by unit price."""
        return queries.ranking(actor=self.actor, tender_id=tender_id)


class Need(api.Endpoint):
    roles = READERS

    @api.handles(returns=CapacityNeedShape)
    def get(self, tender_id: int) -> CapacityNeed:
        """Read the study behind a leasing tender."""
        if (need := queries.need(actor=self.actor, tender_id=tender_id)) is None:
            raise not_found(msg("The need is not stated yet."))
        return need

    @api.handles(body=CapacityNeedShape, returns=CapacityNeedShape, status=201)
    def post(self, **terms: Any) -> CapacityNeed:
        """State the need behind a leasing tender."""
        return operations.state_need(actor=self.actor, **terms)


class Technologies(api.Endpoint):
    roles = READERS

    @api.handles(returns=MinimumHoursShape, many=True)
    def get(self, tender_id: int) -> QuerySet[MinimumHours]:
        """List a leasing tender's technologies and their minimum hours."""
        return queries.minimum_hours(actor=self.actor, tender_id=tender_id)

    @api.handles(body=MinimumHoursShape, returns=MinimumHoursShape, status=201)
    def post(self, tender_id: int, fuel: Fuel, hours: list[int]) -> MinimumHours:
        """Admit a technology to a leasing tender."""
        return operations.admit_technology(actor=self.actor, tender_id=tender_id, fuel=fuel, hours=hours)


class Applications(api.Endpoint):
    roles = READERS

    @api.handles(returns=PrequalificationShape, many=True)
    def get(self, tender_id: int) -> QuerySet[Prequalification]:
        """List a leasing tender's applications."""
        return queries.applications(actor=self.actor, tender_id=tender_id)

    @api.handles(body=NewPrequalificationShape, returns=PrequalificationShape, status=201)
    def post(self, **terms: Any) -> Prequalification:
        """Apply for pre-qualification."""
        return operations.apply(actor=self.actor, **terms)


class Decision(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=PrequalificationDecisionShape, returns=PrequalificationShape)
    def post(self, **terms: Any) -> Prequalification:
        """Decide an application for pre-qualification."""
        return operations.decide(actor=self.actor, **terms)


class Months(api.Endpoint):
    roles = READERS

    @api.handles(query=api.MonthQuery, returns=LeasedMonthShape, many=True)
    def get(self, month: date) -> list[queries.LeasedMonth]:
        """List the plants leased in a month, with their hours."""
        return queries.leased_months(actor=self.actor, month=month)

    @api.handles(body=WorkedMonthShape)
    def post(self, **terms: Any) -> None:
        """Enter a leased plant's hours worked and days excused."""
        operations.record_month(actor=self.actor, **terms)


class Charges(api.Endpoint):
    roles = READERS

    @api.handles(query=api.MonthQuery, returns=ServiceChargeShape, many=True)
    def get(self, month: date) -> list[dict[str, object]]:
        """List a month's leasing payments and fees, with the working."""
        return shown(queries.own_charges(actor=self.actor, month=month))
