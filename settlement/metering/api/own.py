"""A participant's own meters (DUY 82(1))."""

from datetime import date
from typing import Any

from mms.core import api
from mms.core.actors import Role
from settlement.metering.queries import own
from settlement.metering.queries.meters import LIST_LIMIT
from settlement.metering.rules import disputes


class OwnMetersQuery(api.Shape):
    unit = api.Text(required=False)
    meter = api.Text(required=False)
    after = api.Whole(required=False, help_text="The last id of the page before.")


class OwnMeterShape(api.Shape):
    id = api.Whole(source="meter_id")
    meter = api.Text()
    unit = api.Text()
    profile_group = api.Text()
    subject_id = api.Whole(max_value=2**63 - 1, help_text=f"For an objection of the kind `{disputes.OBJECTION_KIND}`.")


class OwnHourShape(api.Shape):
    date = api.Day(source="day")
    hour = api.Whole()
    supply_kwh = api.Units(places=3, source="supply_wh", allow_null=True)
    withdrawal_kwh = api.Units(places=3, source="withdrawal_wh", allow_null=True)


class Meters(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(query=OwnMetersQuery, returns=OwnMeterShape, windowed=True)
    def get(self, month: date, after: int = 0, **asked: Any) -> api.Window:
        """List the meters that are added to my units in the month, 500 at a time."""
        rows = own.meters(actor=self.actor, month=month, after=after, **asked)
        listed = [{**row._asdict(), "subject_id": disputes.subject_id(row.meter_id, month)} for row in rows]
        return api.Window(listed, own.places_of_meters(actor=self.actor, month=month, **asked), LIST_LIMIT, "id")


class Hours(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=OwnHourShape, many=True)
    def get(self, month: date, pk: int) -> list[own.OwnHour]:
        """List a meter's values in the hours in which it was mine."""
        return own.hours(actor=self.actor, meter_id=pk, month=month)[1]
