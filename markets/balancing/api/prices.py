"""The published direction, SMP and tag-1 volumes."""

from datetime import date

from markets.balancing.models.instructions import SystemPrice
from markets.balancing.queries import published
from markets.balancing.rules.kinds import SystemDirection
from markets.balancing.rules.pricing import shown_wh
from mms.core import api
from mms.core.actors import USER_ROLES
from registration.rules.kinds import DEFAULT_ZONE


class _MwMinutes(api.Energy):
    def to_representation(self, value: int) -> str:
        return super().to_representation(shown_wh(value))


class ZoneDayQuery(api.DayQuery):
    zone = api.Text(default=DEFAULT_ZONE, max_length=10)


class OutcomeShape(api.Shape):
    direction = api.Choice(SystemDirection)
    net_mwh = _MwMinutes(
        source="net_mw_minutes", help_text="Up less down, to the nearest kWh. Before 11 May 2020, of tag 0 alone."
    )
    net_mw_minutes = api.Whole(help_text="The same, exactly: 60 make one MWh.")
    smp = api.Lira(source="smp_kurus")


class PriceShape(OutcomeShape):
    zone = api.Text(source="zone.code")
    day = api.Day()
    hour = api.Whole()
    mcp = api.Lira(source="mcp_kurus")
    version = api.Whole()
    published_at = api.Instant()


class CongestionVolumeShape(api.Shape):
    hour = api.Whole()
    up_mwh = _MwMinutes(source="congestion_up_mw_minutes")
    down_mwh = _MwMinutes(source="congestion_down_mw_minutes")
    version = api.Whole()
    published_at = api.Instant(source="congestion_public_at")


class Prices(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=ZoneDayQuery, returns=PriceShape, many=True)
    def get(self, day: date, zone: str) -> list[SystemPrice]:
        """List a day's published directions, net volumes and system marginal prices (SMF)."""
        return published.day_prices(day=day, zone=zone)


class CongestionVolumes(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=ZoneDayQuery, returns=CongestionVolumeShape, many=True)
    def get(self, day: date, zone: str) -> list[SystemPrice]:
        """List a day's published tag-1 volumes."""
        return published.congestion_volumes(day=day, zone=zone)
