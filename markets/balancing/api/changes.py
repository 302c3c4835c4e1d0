"""What follows the gate: checks, changes and the malfunction fallback."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from markets.balancing.api.submissions import GateShape
from markets.balancing.models.changes import Change, CorrectionRequest, Fallback
from markets.balancing.operations import changes, checks, fallback
from markets.balancing.queries import changes as reads
from markets.balancing.queries import gate
from markets.balancing.queries.doubts import Doubt, doubts
from markets.balancing.queries.fallback import fallbacks
from markets.balancing.queries.submissions import READERS
from markets.balancing.rules.changes import ChangeKind, ChangeState
from markets.balancing.rules.kinds import Direction, DoubtKind
from mms.core import api
from mms.core.actors import Role


class SubmissionDoubtShape(api.Shape):
    unit = api.Text()
    participant = api.Text()
    kind = api.Choice(DoubtKind)
    why = api.Text()
    rule = api.Text()


class _ReasonShape(api.Shape):
    day = api.Day()
    reason = api.Text()


class NewCorrectionRequestShape(_ReasonShape):
    unit = api.Text(max_length=64)


class CorrectionRequestShape(_ReasonShape):
    id = api.Whole()
    unit = api.Text(source="unit.code")
    participant = api.Text(source="participant.code")
    requested_at = api.Instant()


class _NewChangeShape(NewCorrectionRequestShape):
    first_hour = api.Whole()
    last_hour = api.Whole(help_text="Included.")


class NewVolumeChangeShape(_NewChangeShape):
    direction = api.Choice(Direction)
    levels_mw = serializers.ListField(child=api.Whole(min_value=0), max_length=100, help_text="0 drops a level.")


class NewAvailabilityChangeShape(_NewChangeShape):
    available_mw = api.Units(3, source="available_kw")


class UnitChangeShape(CorrectionRequestShape):
    kind = api.Choice(ChangeKind)
    first_hour = api.Whole()
    last_hour = api.Whole()
    direction = api.Choice(Direction, allow_blank=True)
    levels_mw = serializers.ListField(child=api.Whole())
    available_mw = api.Units(3, source="available_kw", allow_null=True)
    state = api.Choice(ChangeState)
    decide_by = api.Instant()
    decided_at = api.Instant(allow_null=True)
    answer = api.Text()
    raised_hours = serializers.ListField(child=api.Whole(), help_text="Their up offers may be entered again.")


class ChangeAnswerShape(api.Shape):
    answer = api.Text()


class MovedGateShape(_ReasonShape):
    closes_at = api.Instant()


class NewFallbackShape(_ReasonShape):
    similar_day = api.Day()


class FallbackShape(NewFallbackShape):
    declared_at = api.Instant()
    ended_at = api.Instant(allow_null=True)


class Doubts(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=SubmissionDoubtShape, paged=True)
    def get(self, day: date) -> Sequence[Doubt]:
        """List the missing and doubtful submissions, with why."""
        return doubts(actor=self.actor, day=day)


class Corrections(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=CorrectionRequestShape, paged=True)
    def get(self, day: date) -> QuerySet[CorrectionRequest]:
        """List the corrections that the system operator has asked for."""
        return reads.corrections(actor=self.actor, day=day)

    @api.handles(body=NewCorrectionRequestShape, returns=CorrectionRequestShape, status=201)
    def post(self, unit: str, day: date, reason: str) -> CorrectionRequest:
        """Ask for a correction, which reopens the unit until the confirmation."""
        return checks.request_correction(actor=self.actor, unit=unit, day=day, reason=reason)


class Changes(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=UnitChangeShape, paged=True)
    def get(self, day: date) -> QuerySet[Change]:
        """List a day's change requests, newest first."""
        return reads.changes(actor=self.actor, day=day)


class VolumeChanges(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=NewVolumeChangeShape, returns=UnitChangeShape, status=201)
    def post(self, **terms: Any) -> Change:
        """Ask to change offer volumes (DUY 71(2))."""
        return changes.request_volume_change(actor=self.actor, **terms)


class AvailabilityChanges(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=NewAvailabilityChangeShape, returns=UnitChangeShape, status=201)
    def post(self, **terms: Any) -> Change:
        """Report a new available capacity (DUY 71/A)."""
        return changes.request_availability_change(actor=self.actor, **terms)


class OneChange(api.Endpoint):
    roles = READERS

    @api.handles(returns=UnitChangeShape)
    def get(self, change_id: int) -> Change:
        """Read a change request."""
        return reads.change(actor=self.actor, change_id=change_id)


class ApproveChange(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(returns=UnitChangeShape)
    def post(self, change_id: int) -> Change:
        """Approve a change request, which puts it into force."""
        return changes.approve_change(actor=self.actor, change_id=change_id)


class RejectChange(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=ChangeAnswerShape, returns=UnitChangeShape)
    def post(self, change_id: int, answer: str) -> Change:
        """Reject a change request."""
        return changes.reject_change(actor=self.actor, change_id=change_id, answer=answer)


class WithdrawChange(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=UnitChangeShape)
    def post(self, change_id: int) -> Change:
        """Withdraw a pending change request."""
        return changes.withdraw_change(actor=self.actor, change_id=change_id)


class MoveGate(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=MovedGateShape, returns=GateShape)
    def post(self, **terms: Any) -> gate.Gate:
        """Close a day's gate later, or open it again (DUY 76)."""
        return fallback.move_gate(actor=self.actor, **terms)


class Fallbacks(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=FallbackShape, many=True)
    def get(self, day: date) -> list[Fallback]:
        """List the similar days that were taken for a day."""
        return fallbacks(day)

    @api.handles(body=NewFallbackShape, returns=FallbackShape, status=201)
    def post(self, day: date, similar_day: date, reason: str) -> Fallback:
        """Take a similar day's schedules and offers for the units that lack them (DUY 76)."""
        return fallback.take_similar_day(actor=self.actor, day=day, similar_day=similar_day, reason=reason)


class EndFallback(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles()
    def post(self, day: date) -> None:
        """Announce the end of a day's malfunction procedure."""
        fallback.end_fallback(actor=self.actor, day=day)
