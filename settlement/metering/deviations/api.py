"""Deviations in the REST API."""

from datetime import date

from markets.balancing.queries.submissions import READERS
from mms.core import api
from mms.core.actors import Role
from registration.api.violations import WarningShape
from registration.models import WrittenWarning
from settlement.metering.deviations import operations, queries
from settlement.metering.rules.deviations import HourDeviation


class DeviatingDayShape(api.Shape):
    unit = api.Text()
    participant = api.Text()
    day = api.Day()
    hours = api.Whole()
    instructed_hours = api.Whole()
    deviation_mwh = api.Energy(source="deviation_wh")


class HourDeviationShape(api.Shape):
    hour = api.Whole()
    schedule_mwh = api.Energy(source="schedule_wh")
    instructed_mwh = api.Energy(source="instructed_wh")
    metered_mwh = api.Energy(source="metered_wh", allow_null=True)
    deviation_mwh = api.Energy(source="deviation_wh", allow_null=True)
    tolerance_mwh = api.Energy(source="tolerance_wh")
    is_beyond = api.Flag()


class Deviations(api.Endpoint):
    roles = READERS

    @api.handles(query=api.MonthQuery, returns=DeviatingDayShape, paged=True)
    def get(self, month: date) -> list[queries.DeviatingDay]:
        """List each unit's days with an hour beyond the tolerance."""
        return queries.deviating_days(actor=self.actor, month=month)


class UnitDeviations(api.Endpoint):
    roles = READERS

    @api.handles(returns=HourDeviationShape, many=True)
    def get(self, unit: str, day: date) -> list[HourDeviation]:
        """Compare a unit's metered hours with its schedule and instructions."""
        return queries.unit_day(actor=self.actor, unit=unit, day=day).hours


class Warn(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(returns=WarningShape, status=201)
    def post(self, unit: str, day: date) -> WrittenWarning:
        """Warn the unit's owner in writing of this day's deviations."""
        return operations.warn_of_deviation(actor=self.actor, unit=unit, day=day)
