"""The balancing power market's endpoints."""

from collections import Counter
from datetime import date, datetime
from typing import Any

from django.db.models import QuerySet

from markets.balancing import imports, operations, shapes
from markets.balancing.models.instructions import Acceptance, Instruction, SystemPrice
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries import desk, gate, instructions, published, submissions
from markets.balancing.queries.submissions import READERS
from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.submissions import Level, UnitOffers, UnitSchedule
from mms.core import api
from mms.core.actors import OPERATORS, USER_ROLES, Role
from mms.core.errors import Problem, refuse_any
from mms.core.text import msg


def _refuse_repeats(hours: list[dict[str, Any]]) -> None:
    refuse_any(
        Problem(msg("Hour {hour} is given more than once.", hour=hour), place={"hour": hour})
        for hour, count in Counter(given["hour"] for given in hours).items()
        if count > 1
    )


class Gate(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=shapes.GateShape)
    def get(self, day: date) -> gate.Gate:
        """When a delivery day takes schedules, offers and instructions."""
        return gate.gate(day)


class Units(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=shapes.UnitStatusShape, paged=True)
    def get(self, day: date) -> list[submissions.UnitStatus]:
        """List the units that must submit, and what each has given."""
        return submissions.unit_statuses(actor=self.actor, day=day)


class Schedules(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=shapes.ScheduleShape, paged=True)
    def get(self, day: date) -> QuerySet[Schedule]:
        """List the schedules that stand for a day."""
        return submissions.schedules(actor=self.actor, day=day)


class OneSchedule(api.Endpoint):
    roles = READERS

    @api.handles(query=shapes.VersionQuery, returns=shapes.ScheduleShape)
    def get(self, day: date, unit: str, version: int | None = None) -> Schedule:
        """Read a unit's FDGS (KGÜP) and available capacity."""
        return submissions.version(Schedule, actor=self.actor, unit=unit, day=day, number=version)

    @api.handles(body=shapes.NewScheduleShape, returns=shapes.ScheduleShape)
    def put(
        self, day: date, unit: str, fdgs_wh: list[int], available_kw: list[int], quarters: list[dict[str, Any]]
    ) -> Schedule:
        """Submit a unit's FDGS (KGÜP) and available capacity, as a new version."""
        _refuse_repeats(quarters)
        schedule = UnitSchedule(unit, fdgs_wh, available_kw, {given["hour"]: given["wh"] for given in quarters})
        return operations.submit_schedules(actor=self.actor, day=day, schedules=[schedule])[0]


class Offers(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=shapes.OfferShape, paged=True)
    def get(self, day: date) -> QuerySet[Offer]:
        """List the balancing offers that stand for a day."""
        return submissions.offers(actor=self.actor, day=day)


class OneOffer(api.Endpoint):
    roles = READERS

    @api.handles(query=shapes.VersionQuery, returns=shapes.OfferShape)
    def get(self, day: date, unit: str, version: int | None = None) -> Offer:
        """Read a unit's balancing offers."""
        return submissions.version(Offer, actor=self.actor, unit=unit, day=day, number=version)

    @api.handles(body=shapes.NewOfferShape, returns=shapes.OfferShape)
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


class Instructions(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=shapes.InstructionShape, paged=True)
    def get(self, day: date) -> QuerySet[Instruction]:
        """List a day's instructions, newest first."""
        return instructions.instructions(actor=self.actor, day=day)

    @api.handles(body=shapes.NewInstructionShape, returns=shapes.InstructionShape, status=201)
    def post(self, **terms: Any) -> Instruction:
        """Issue an instruction."""
        issued = operations.issue_instruction(actor=self.actor, **terms)
        return instructions.instruction(actor=self.actor, instruction_id=issued.pk)


class OneInstruction(api.Endpoint):
    roles = READERS

    @api.handles(returns=shapes.InstructionShape)
    def get(self, instruction_id: int) -> Instruction:
        """Read an instruction."""
        return instructions.instruction(actor=self.actor, instruction_id=instruction_id)


class EndInstruction(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=shapes.EndShape, returns=shapes.InstructionShape)
    def post(self, instruction_id: int, ends_at: datetime | None = None) -> Instruction:
        """End an instruction, or cancel one that has not begun."""
        operations.end_instruction(actor=self.actor, instruction_id=instruction_id, ends_at=ends_at)
        return instructions.instruction(actor=self.actor, instruction_id=instruction_id)


class Acceptances(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=shapes.AcceptanceShape, paged=True)
    def get(self, day: date) -> QuerySet[Acceptance]:
        """List what instructions took of each offer level, in a day's published hours."""
        return instructions.acceptances(actor=self.actor, day=day)


class MeritOrder(api.Endpoint):
    roles = OPERATORS

    @api.handles(query=shapes.DeskQuery, returns=shapes.DeskShape)
    def get(self, day: date, hour: int, zone: str) -> desk.Desk:
        """Read an hour's merit order, with the running net volume and the indicative SMP."""
        return desk.desk(actor=self.actor, day=day, hour=hour, zone=zone)


class Prices(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=shapes.ZoneDayQuery, returns=shapes.PriceShape, many=True)
    def get(self, day: date, zone: str) -> list[SystemPrice]:
        """List a day's published directions, net volumes and system marginal prices (SMF)."""
        return published.day_prices(day=day, zone=zone)


class SchedulesFile(api.ImportEndpoint):
    roles, importer = (Role.PARTICIPANT,), imports.SCHEDULES


class OffersFile(api.ImportEndpoint):
    roles, importer = (Role.PARTICIPANT,), imports.OFFERS


class InstructionsFile(api.ImportEndpoint):
    roles, importer = (Role.SYSTEM_OPERATOR,), imports.INSTRUCTIONS
