"""Participants and their groups."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from mms.core import api, clock
from mms.core.actors import OPERATORS, USER_ROLES, Role
from registration import imports
from registration.api import shapes
from registration.models import Membership, Participant
from registration.operations import groups, participants
from registration.queries import directory
from registration.rules.kinds import Licence


class ParticipantEntry(shapes.Period):
    code = api.Text()
    name = api.Text()
    licence = api.Choice(Licence)
    eic = api.Text(read_only=True)


class ParticipantDetails(api.Shape):
    name = api.Text()
    tax_number = api.Text(allow_blank=True, default="")
    address = api.Text(allow_blank=True, default="", max_length=300)


class NewParticipant(ParticipantEntry, ParticipantDetails):
    day_ahead = api.Flag(default=False)


class ParticipantRecord(ParticipantEntry, ParticipantDetails):
    day_ahead_periods = shapes.Period(many=True, source="day_ahead_participations")


class ParticipantDayQuery(api.Shape):
    day = api.Day(required=False, help_text="By default, today.")


class ParticipantDay(api.Shape):
    day = api.Day()
    is_registered = api.Flag()
    day_ahead = api.Flag()
    leader = api.Text(allow_null=True, help_text="Null outside another's group.")
    members = serializers.ListField(child=api.Text())
    units = serializers.ListField(child=api.Text())


class ParticipantAsOf(ParticipantRecord):
    as_of = ParticipantDay()


class DayAheadChange(shapes.FromDay):
    takes_part = api.Flag()


class GroupMembership(shapes.Period):
    member = api.Text()
    leader = api.Text()


class Participants(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=shapes.OnDay, returns=ParticipantEntry, paged=True)
    def get(self, day: date | None = None) -> QuerySet[Participant]:
        """List the participants."""
        return directory.participants(day=day)

    @api.handles(body=NewParticipant, returns=ParticipantRecord, status=201)
    def post(self, **values: Any) -> Participant:
        """Register a participant."""
        return participants.register_participant(actor=self.actor, **values)


class OneParticipant(api.Endpoint):
    roles = (*OPERATORS, Role.PARTICIPANT)

    @api.handles(query=ParticipantDayQuery, returns=ParticipantAsOf)
    def get(self, code: str, day: date | None = None) -> dict[Any, object]:
        """Read a participant's record, with its group and units as of a day."""
        company = directory.participant(actor=self.actor, code=code)
        record = {field.source: getattr(company, str(field.source)) for field in ParticipantRecord().fields.values()}
        return record | {
            "as_of": directory.participant_day(actor=self.actor, company=company, day=day or clock.today())
        }

    @api.handles(body=ParticipantDetails, returns=ParticipantRecord)
    def put(self, **values: Any) -> Participant:
        """Amend a participant's details."""
        return participants.amend_participant(actor=self.actor, **values)


class ParticipantEnd(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=shapes.ToDay, returns=ParticipantRecord)
    def post(self, code: str, valid_to: date) -> Participant:
        """End a participant's registration."""
        return participants.end_participant(actor=self.actor, code=code, valid_to=valid_to)


class DayAhead(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=DayAheadChange, returns=ParticipantRecord)
    def post(self, **values: Any) -> Participant:
        """Start or end a participant's part in the day-ahead market."""
        return participants.set_day_ahead(actor=self.actor, **values)


class Memberships(api.Endpoint):
    roles = (*OPERATORS, Role.PARTICIPANT)

    @api.handles(query=shapes.OnDay, returns=GroupMembership, paged=True)
    def get(self, day: date | None = None) -> QuerySet[Membership]:
        """List who is in whose balance responsible group."""
        return directory.memberships(actor=self.actor, day=day)

    @api.handles(body=GroupMembership, returns=GroupMembership, status=201)
    def post(self, **values: Any) -> Membership:
        """Put a participant in another's group."""
        return groups.join_group(actor=self.actor, **values)


class MembershipEnd(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=shapes.ToDay)
    def post(self, code: str, valid_to: date) -> None:
        """Take a participant out of its group."""
        groups.leave_group(actor=self.actor, member=code, valid_to=valid_to)


class ParticipantFile(api.ImportEndpoint):
    roles, importer, query = (Role.MARKET_OPERATOR,), imports.PARTICIPANT_FILE, shapes.FromDay
