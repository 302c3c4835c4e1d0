"""The gate, schedules and offers."""

from collections import Counter
from datetime import date
from functools import cache, cached_property
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from markets.balancing import imports, operations
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries import gate, submissions
from markets.balancing.queries.other_markets import offer_warnings
from markets.balancing.queries.submissions import READERS, levels_of
from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.submissions import Level, UnitOffers, UnitSchedule
from mms.core import api
from mms.core.actors import Role
from mms.core.errors import Problem, refuse_any
from mms.core.text import msg

# Far above any day's hours or rulebook's levels, so that the rule's own error is the one that a caller sees.
_LONGEST_LIST = 100


class VersionQuery(api.Shape):
    version = api.Whole(required=False, help_text="By default the one that stands.")


class GateShape(api.Shape):
    opens_at = api.Instant()
    closes_at = api.Instant()
    instructions_from = api.Instant()


class UnitStatusShape(api.Shape):
    unit = api.Text(source="registration.unit.code")
    participant = api.Text(source="registration.participant.code")
    is_balancing = api.Flag(source="registration.is_balancing")
    schedule_version = api.Whole(allow_null=True)
    offer_version = api.Whole(allow_null=True)
    is_complete = api.Flag()


class _SubmissionShape(api.Shape):
    unit = api.Text(source="unit.code")
    participant = api.Text(source="participant.code")
    day = api.Day()
    version = api.Whole()
    submitted_at = api.Instant()


class QuarterHoursShape(api.Shape):
    hour = api.Whole()
    mwh = serializers.ListField(source="wh", child=api.Energy(), max_length=4, help_text="Adds up to the hour's FDGS.")


class _DetailedHours(serializers.ListField):
    def get_attribute(self, instance: Schedule) -> list[object]:
        return [{"hour": hour, "wh": wh} for hour, wh in sorted(instance.quarters.items())]


class NewScheduleShape(api.Shape):
    fdgs_mwh = serializers.ListField(
        source="fdgs_wh", child=api.Energy(), max_length=_LONGEST_LIST, help_text="For each hour of the day."
    )
    available_mw = serializers.ListField(source="available_kw", child=api.Units(3), max_length=_LONGEST_LIST)
    quarters = _DetailedHours(
        child=QuarterHoursShape(), max_length=_LONGEST_LIST, default=list, help_text="An hour that is left out is flat."
    )


class ScheduleShape(_SubmissionShape, NewScheduleShape):
    pass


class LevelShape(api.Shape):
    mw = api.Whole()
    price = api.Lira(source="price_kurus")


class HourOfferShape(api.Shape):
    hour = api.Whole()
    up = serializers.ListField(child=LevelShape(), max_length=_LONGEST_LIST, default=list, help_text="From level 1.")
    down = serializers.ListField(child=LevelShape(), max_length=_LONGEST_LIST, default=list)


class NewOfferShape(api.Shape):
    hours = serializers.ListField(
        child=HourOfferShape(), max_length=_LONGEST_LIST, help_text="An hour that is left out offers nothing."
    )


class _OfferedHours(serializers.ListField):
    def get_attribute(self, instance: Offer) -> Any:
        return levels_of(instance)

    def to_representation(self, data: Any) -> list[object]:
        """Written out by hand: a page of offers has up to 72,000 levels, too many for a shape each."""
        lira = cache(api.Lira().to_representation)

        def steps(hour: int, way: Direction) -> list[object]:
            return [{"mw": mw, "price": lira(kurus)} for mw, kurus in data.get((hour, way), ())]

        hours = sorted({hour for hour, _ in data})
        return [{"hour": hour, **{way.value: steps(hour, way) for way in Direction}} for hour in hours]


class _Warnings(serializers.ListField):
    @cached_property
    def _of_all(self) -> list[Problem]:
        """Asked once for a whole list, which is of one day."""
        shown: Any = self.root.instance
        offers = [shown] if isinstance(shown, Offer) else shown
        return offer_warnings(offers[0].day, [offer.unit_id for offer in offers])

    def get_attribute(self, instance: Offer) -> list[str]:
        return [str(warning) for warning in self._of_all if warning.place["unit"] == instance.unit.code]


class OfferShape(_SubmissionShape):
    hours = _OfferedHours(child=HourOfferShape())
    warnings = _Warnings(child=api.Text(), help_text="About the offers that stand, such as reserved capacity in them.")


def _refuse_repeats(hours: list[dict[str, Any]]) -> None:
    refuse_any(
        Problem(msg("Hour {hour} is given more than once.", hour=hour), place={"hour": hour})
        for hour, count in Counter(given["hour"] for given in hours).items()
        if count > 1
    )


class Gate(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=GateShape)
    def get(self, day: date) -> gate.Gate:
        """When a delivery day takes schedules, offers and instructions."""
        return gate.gate(day)


class Units(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=UnitStatusShape, paged=True)
    def get(self, day: date) -> list[submissions.UnitStatus]:
        """List the units that must submit, and what each has given."""
        return submissions.unit_statuses(actor=self.actor, day=day)


class Schedules(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=ScheduleShape, paged=True)
    def get(self, day: date) -> QuerySet[Schedule]:
        """List the schedules that stand for a day."""
        return submissions.schedules(actor=self.actor, day=day)


class OneSchedule(api.Endpoint):
    roles = READERS

    @api.handles(query=VersionQuery, returns=ScheduleShape)
    def get(self, day: date, unit: str, version: int | None = None) -> Schedule:
        """Read a unit's FDGS (KGÜP) and available capacity."""
        return submissions.version(Schedule, actor=self.actor, unit=unit, day=day, number=version)

    @api.handles(body=NewScheduleShape, returns=ScheduleShape)
    def put(
        self, day: date, unit: str, fdgs_wh: list[int], available_kw: list[int], quarters: list[dict[str, Any]]
    ) -> Schedule:
        """Submit a unit's FDGS (KGÜP) and available capacity, as a new version."""
        _refuse_repeats(quarters)
        schedule = UnitSchedule(unit, fdgs_wh, available_kw, {given["hour"]: given["wh"] for given in quarters})
        return operations.submit_schedules(actor=self.actor, day=day, schedules=[schedule])[0]


class Offers(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=OfferShape, paged=True)
    def get(self, day: date) -> QuerySet[Offer]:
        """List the balancing offers that stand for a day."""
        return submissions.offers(actor=self.actor, day=day)


class OneOffer(api.Endpoint):
    roles = READERS

    @api.handles(query=VersionQuery, returns=OfferShape)
    def get(self, day: date, unit: str, version: int | None = None) -> Offer:
        """Read a unit's balancing offers."""
        return submissions.version(Offer, actor=self.actor, unit=unit, day=day, number=version)

    @api.handles(body=NewOfferShape, returns=OfferShape)
    def put(self, day: date, unit: str, hours: list[dict[str, Any]]) -> Offer:
        """Submit a unit's balancing offers, as a new version.

        They replace the whole day in both directions. With no hours, the offers are withdrawn.
        """
        _refuse_repeats(hours)
        levels = {
            (given["hour"], way): [Level(**step) for step in given[way]]
            for given in hours
            for way in Direction
            if given[way]
        }
        return operations.submit_offers(actor=self.actor, day=day, offers=[UnitOffers(unit, levels)])[0]


class SchedulesFile(api.ImportEndpoint):
    roles, importer = (Role.PARTICIPANT,), imports.SCHEDULES


class OffersFile(api.ImportEndpoint):
    roles, importer = (Role.PARTICIPANT,), imports.OFFERS
