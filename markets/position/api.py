"""The position in the REST API."""

from datetime import date

from markets.position import queries
from mms.core import api
from mms.core.actors import Role
from registration.rules.kinds import DEFAULT_ZONE


class PositionQuery(api.DayQuery):
    zone = api.Text(default=DEFAULT_ZONE)


class PositionHour(api.Shape):
    hour = api.Whole()
    contracts_mwh = api.Energy(source="contracts_wh")
    day_ahead_mwh = api.Energy(source="day_ahead_wh")
    intraday_mwh = api.Energy(source="intraday_wh")
    balancing_mwh = api.Energy(source="balancing_wh")
    schedule_mwh = api.Energy(source="schedule_wh")
    instructed_mwh = api.Energy(source="instructed_wh")
    net_mwh = api.Energy(source="net_wh")
    group_net_mwh = api.Energy(source="group_net_wh", allow_null=True)


class Position(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(query=PositionQuery, returns=PositionHour, many=True)
    def get(self, day: date, zone: str) -> list[queries.Hour]:
        """Read my position by hour. Purchases and generation are positive."""
        return queries.position(actor=self.actor, day=day, zone=zone)
