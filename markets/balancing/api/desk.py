"""The merit order, proposals and the demand forecast."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from markets.balancing.api.prices import OutcomeShape, ZoneDayQuery
from markets.balancing.api.submissions import LevelShape
from markets.balancing.models.desk import SkippedOffer
from markets.balancing.operations.forecast import enter_forecast
from markets.balancing.operations.proposals import confirm_proposal
from markets.balancing.queries import desk, forecast, proposals
from markets.balancing.rules.kinds import Direction, PriceRule, Reason
from markets.balancing.rules.proposals import Skip, SkipGround
from markets.balancing.rules.wording import MAX_WORDING
from mms.core import api
from mms.core.actors import OPERATORS, Role
from registration.rules.kinds import DEFAULT_ZONE


class DeskQuery(ZoneDayQuery):
    hour = api.Whole()


class MeritEntryShape(LevelShape):
    unit = api.Text()
    level = api.Whole()
    taken_mw = api.Whole()
    free_mw = api.Whole()
    cumulative_mw = api.Whole()
    unit_taken_mw = api.Whole()


class DeskShape(api.Shape):
    zone = api.Text()
    day = api.Day()
    hour = api.Whole()
    mcp = api.Lira(source="mcp_kurus")
    price_rule = api.Choice(PriceRule, help_text="What sets the direction and the SMP on this day.")
    indicative = OutcomeShape(source="outcome")
    up = MeritEntryShape(many=True)
    down = MeritEntryShape(many=True)


class SkipShape(api.Shape):
    unit = api.Text(max_length=64)
    ground = api.Choice(SkipGround)
    note = api.Text(max_length=MAX_WORDING, allow_blank=True, default="")


class SkippedOfferShape(SkipShape):
    unit = api.Text(source="unit.code")
    direction = api.Choice(Direction)
    start = api.Instant(source="starts_at")
    end = api.Instant(source="ends_at")
    skipped_by = api.Text()


class NeedShape(api.Shape):
    direction = api.Choice(Direction)
    mw = api.Whole()
    zone = api.Text(default=DEFAULT_ZONE, max_length=10)
    start = api.Instant(source="starts_at", required=False, help_text="By default now.")
    end = api.Instant(source="ends_at", required=False, help_text="By default, and at the latest, the hour's end.")
    skips = serializers.ListField(child=SkipShape(), max_length=1_000, default=list)


class ConfirmedNeedShape(NeedShape):
    reason = api.Choice(Reason)
    token = api.Text(max_length=64, help_text="The proposal's. If it no longer holds, nothing is done.")


class DispatchMoveShape(api.Shape):
    unit = api.Text()
    mw = api.Whole()
    price = api.Lira(source="price_kurus", help_text="Of the last level.")
    lowers = api.Whole(source="instruction_id", allow_null=True, help_text="An opposite instruction; null to issue.")
    left_mw = api.Whole(help_text="Of the instruction that it lowers.")


class DispatchProposalShape(api.Shape):
    start = api.Instant(source="starts_at")
    end = api.Instant(source="ends_at")
    moves = DispatchMoveShape(many=True)
    short_mw = api.Whole()
    token = api.Text()


class NewForecastShape(api.Shape):
    zone = api.Text(default=DEFAULT_ZONE, max_length=10)
    day = api.Day()
    demand_mwh = serializers.ListField(source="demand_wh", child=api.Energy(), max_length=100)


class ForecastHourShape(api.Shape):
    hour = api.Whole()
    demand_mwh = api.Energy(source="demand_wh", allow_null=True)
    scheduled_mwh = api.Energy(source="scheduled_wh", help_text="The generation units' FDGS.")
    deficit_mwh = api.Energy(source="deficit_wh", allow_null=True)


class MeritOrder(api.Endpoint):
    roles = OPERATORS

    @api.handles(query=DeskQuery, returns=DeskShape)
    def get(self, day: date, hour: int, zone: str) -> desk.Desk:
        """Read an hour's merit order, with the running net volume and the indicative SMP."""
        return desk.desk(actor=self.actor, day=day, hour=hour, zone=zone)


def _need(skips: list[dict[str, Any]], **terms: Any) -> proposals.Need:
    return proposals.Need(skips=[Skip(**skip) for skip in skips], **terms)


class Proposals(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=NeedShape, returns=DispatchProposalShape)
    def post(self, **need: Any) -> proposals.Proposal:
        """Propose how to meet a need. Nothing is stored."""
        return proposals.propose(actor=self.actor, need=_need(**need))


class ConfirmProposal(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=ConfirmedNeedShape, returns=DispatchProposalShape, status=201)
    def post(self, reason: Reason, token: str, **need: Any) -> proposals.Proposal:
        """Carry out a proposal, all of it or none."""
        return confirm_proposal(actor=self.actor, need=_need(**need), reason=reason, token=token)


class SkippedOffers(api.Endpoint):
    roles = OPERATORS

    @api.handles(query=api.DayQuery, returns=SkippedOfferShape, paged=True)
    def get(self, day: date) -> QuerySet[SkippedOffer]:
        """List the units that dispatchers passed over, and why."""
        return proposals.skipped_offers(actor=self.actor, day=day)


class Forecast(api.Endpoint):
    roles = OPERATORS

    @api.handles(query=ZoneDayQuery, returns=ForecastHourShape, many=True)
    def get(self, day: date, zone: str) -> list[forecast.ForecastHour]:
        """Read the demand forecast against the schedules."""
        return forecast.forecast(actor=self.actor, day=day, zone=zone)

    @api.handles(body=NewForecastShape, returns=ForecastHourShape, many=True)
    def put(self, day: date, zone: str, demand_wh: list[int]) -> list[forecast.ForecastHour]:
        """Enter the demand forecast, as a new version."""
        enter_forecast(actor=self.actor, day=day, zone=zone, demand_wh=demand_wh)
        return forecast.forecast(actor=self.actor, day=day, zone=zone)
