"""Day-ahead planning over REST."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from rest_framework.serializers import ListField

from markets.planning import imports, operations
from markets.planning.models import Congestion, ConsumptionForecast, OfferSet, Outcome, PlannedInstruction, UnitSchedule
from markets.planning.queries import notified, results
from markets.planning.rules.kinds import Offer, OfferKind, Side
from mms.core import api


class PlanningSeriesShape(api.Shape):
    day = api.Day()
    mwh = ListField(child=api.Energy(), source="energy_wh", max_length=25)


class NewPlanningScheduleShape(PlanningSeriesShape):
    unit = api.Text()


class PlanningScheduleShape(PlanningSeriesShape):
    unit = api.Text(source="unit.code")
    copied_from = api.Day(allow_null=True)


class NewPlanningForecastShape(PlanningSeriesShape):
    participant = api.Text(required=False, help_text="For the market operator.")


class PlanningForecastShape(PlanningSeriesShape):
    participant = api.Text(source="participant.code")
    copied_from = api.Day(allow_null=True)


class PlanningOfferShape(api.Shape):
    type = api.Choice(OfferKind, source="kind")
    side = api.Choice(Side)
    price = api.Lira(source="price_kurus")
    mwh = api.Whole(source="volume_mwh")
    hour = api.Whole(required=False, allow_null=True)
    block_hours = api.Whole(source="hours", required=False)
    level = api.Whole(required=False)
    indivisible = api.Flag(required=False)


class NewPlanningOffersShape(api.Shape):
    unit = api.Text()
    day = api.Day()
    offers = ListField(child=PlanningOfferShape(), max_length=3000)


class PlanningOffersShape(NewPlanningOffersShape):
    unit = api.Text(source="unit.code")
    copied_from = api.Day(allow_null=True)


class PlanningCongestionShape(api.Shape):
    day = api.Day()
    units = ListField(child=api.Text(), source="unit_codes", max_length=1000)
    first_hour = api.Whole()
    last_hour = api.Whole()
    least_mwh = api.Energy(source="least_wh", required=False, allow_null=True)
    most_mwh = api.Energy(source="most_wh", required=False, allow_null=True)
    reason = api.Text()


class PlanHourShape(api.Shape):
    hour = api.Whole()
    demand_mwh = api.Energy(source="demand_wh", allow_null=True)
    price = api.Lira(source="price_kurus", allow_null=True)
    need_mwh = api.Energy(source="need_wh", allow_null=True)
    shortage_mwh = api.Energy(source="shortage_wh", allow_null=True)
    unbalanced_mwh = api.Energy(source="unbalanced_wh", allow_null=True)
    congestion_mwh = api.Energy(source="congestion_wh", allow_null=True)
    unrelieved_mwh = api.Energy(source="unrelieved_wh", allow_null=True)


class PlanShape(api.Shape):
    version = api.Whole(allow_null=True)
    is_final = api.Flag()
    hours = PlanHourShape(many=True)


class PlannedInstructionShape(api.Shape):
    unit = api.Text(source="unit.code")
    hour = api.Whole()
    type = api.Choice(OfferKind, source="kind")
    side = api.Choice(Side)
    level = api.Whole()
    tag = api.Whole()
    mwh = api.Energy(source="energy_wh")
    offer_price = api.Lira(source="offer_price_kurus")
    price = api.Lira(source="price_kurus")


class ForeseenImbalanceShape(api.Shape):
    id = api.Whole(help_text="The `subject_id` of an objection of the kind `planning_instructions`.")
    participant = api.Text(source="participant.code")
    scheduled_mwh = ListField(child=api.Energy(), source="scheduled_wh", help_text="Each list is by hour.")
    contracted_mwh = ListField(child=api.Energy(), source="contracted_wh")
    forecast_mwh = ListField(child=api.Energy(), source="forecast_wh")
    foreseen_mwh = ListField(child=api.Energy(), source="foreseen_wh")
    amounts = ListField(child=api.Lira(), source="amounts_kurus")


class Schedules(api.Endpoint):
    roles = notified.NOTIFIERS

    @api.handles(query=api.DayQuery, returns=PlanningScheduleShape, paged=True)
    def get(self, day: date) -> QuerySet[UnitSchedule]:
        """List the schedules (GÜP) that stand."""
        return notified.schedules(actor=self.actor, day=day)

    @api.handles(body=NewPlanningScheduleShape, returns=PlanningScheduleShape, status=201)
    def post(self, unit: str, day: date, energy_wh: list[int]) -> UnitSchedule:
        """Notify a unit's schedule."""
        return operations.submit_schedule(actor=self.actor, unit=unit, day=day, energy_wh=energy_wh)


class Forecasts(api.Endpoint):
    roles = notified.NOTIFIERS

    @api.handles(query=api.DayQuery, returns=PlanningForecastShape, paged=True)
    def get(self, day: date) -> QuerySet[ConsumptionForecast]:
        """List the consumption forecasts that stand."""
        return notified.forecasts(actor=self.actor, day=day)

    @api.handles(body=NewPlanningForecastShape, returns=PlanningForecastShape, status=201)
    def post(self, day: date, energy_wh: list[int], participant: str = "") -> ConsumptionForecast:
        """Notify a consumption forecast."""
        return operations.submit_forecast(actor=self.actor, day=day, energy_wh=energy_wh, participant=participant)


class Offers(api.Endpoint):
    roles = notified.NOTIFIERS

    @api.handles(query=api.DayQuery, returns=PlanningOffersShape, paged=True)
    def get(self, day: date) -> QuerySet[OfferSet]:
        """List the planning offers that stand."""
        return notified.offer_sets(actor=self.actor, day=day)

    @api.handles(body=NewPlanningOffersShape, returns=PlanningOffersShape, status=201)
    def post(self, unit: str, day: date, offers: list[dict[str, Any]]) -> OfferSet:
        """Replace a unit's planning offers for a day."""
        return operations.submit_offers(actor=self.actor, unit=unit, day=day, offers=[Offer(**row) for row in offers])


class Congestions(api.Endpoint):
    roles = notified.READERS

    @api.handles(query=api.DayQuery, returns=PlanningCongestionShape, many=True)
    def get(self, day: date) -> QuerySet[Congestion]:
        """List a planning day's congestions."""
        return notified.congestions(actor=self.actor, day=day)

    @api.handles(body=PlanningCongestionShape, returns=PlanningCongestionShape, status=201)
    def post(self, **terms: Any) -> Congestion:
        """Enter a congestion for planning, as the system operator."""
        return operations.enter_congestion(actor=self.actor, **terms)


class Results(api.Endpoint):
    roles = notified.READERS

    @api.handles(query=api.DayQuery, returns=PlanShape)
    def get(self, day: date) -> dict[str, object]:
        """Read the demand forecast, and the plan's prices and totals."""
        plan = results.latest(day)
        return {"version": plan and plan.version, "is_final": hasattr(plan, "final"), "hours": results.hours(day)}


class Instructions(api.Endpoint):
    roles = notified.NOTIFIERS

    @api.handles(query=api.DayQuery, returns=PlannedInstructionShape, paged=True)
    def get(self, day: date) -> QuerySet[PlannedInstruction]:
        """List the newest plan's instructions."""
        return results.instructions(actor=self.actor, day=day)


class Foreseen(api.Endpoint):
    roles = notified.NOTIFIERS

    @api.handles(query=api.DayQuery, returns=ForeseenImbalanceShape, paged=True)
    def get(self, day: date) -> QuerySet[Outcome]:
        """List the foreseen imbalance (ÖEDM) of each participant."""
        return results.outcomes(actor=self.actor, day=day)


class SchedulesFile(api.ImportEndpoint):
    roles, importer = notified.NOTIFIERS, imports.SCHEDULES


class ForecastsFile(api.ImportEndpoint):
    roles, importer = notified.NOTIFIERS, imports.FORECASTS


class OffersFile(api.ImportEndpoint):
    roles, importer = notified.NOTIFIERS, imports.OFFERS
