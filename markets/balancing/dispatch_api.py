"""The endpoints of the desk, of answers and of instruction agreement."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from markets.balancing.models.desk import SkippedOffer
from markets.balancing.models.instructions import Instruction, InstructionDispute, SystemPrice
from markets.balancing.operations import agreement, answers
from markets.balancing.operations.forecast import enter_forecast
from markets.balancing.operations.instructions import record_instruction
from markets.balancing.operations.proposals import confirm_proposal
from markets.balancing.queries import forecast, instructions, proposals, published
from markets.balancing.queries.submissions import READERS
from markets.balancing.rules.agreement import MAX_WORDING, Channel, Verdict
from markets.balancing.rules.kinds import Direction, Reason
from markets.balancing.rules.proposals import Skip, SkipGround
from markets.balancing.shapes import InstructionShape, MwMinutes, ZoneDayQuery
from mms.core import api
from mms.core.actors import OPERATORS, USER_ROLES, Role
from registration.rules.kinds import DEFAULT_ZONE


class InabilityShape(api.Shape):
    reason = api.Text(max_length=MAX_WORDING)


class RecordedInstructionShape(api.Shape):
    unit = api.Text(max_length=64)
    direction = api.Choice(Direction)
    mw = api.Whole()
    reason = api.Choice(Reason)
    start = api.Instant(source="starts_at", help_text="May have passed.")
    end = api.Instant(source="ends_at", required=False, help_text="By default the end of the day.")
    is_emergency = api.Flag(default=False)
    channel = api.Choice(Channel, default=Channel.TELEPHONE)
    channel_record = api.Text(max_length=MAX_WORDING, help_text="Where to find the recording or the fax.")


class _TermsShape(api.Shape):
    mw = api.Whole(required=False, help_text="0 means that the instruction does not count.")
    start = api.Instant(source="starts_at", required=False)
    end = api.Instant(source="ends_at", required=False)


class NewInstructionDisputeShape(_TermsShape):
    grounds = api.Text(max_length=MAX_WORDING)


class InstructionDisputeShape(NewInstructionDisputeShape):
    instruction = api.Whole(source="instruction_id")
    raised_at = api.Instant()
    verdict = api.Choice(Verdict)
    finding = api.Text(allow_blank=True)
    decided_at = api.Instant(allow_null=True)


class DisputeDecisionShape(_TermsShape):
    amend = api.Flag(help_text="False rejects. True takes the claimed terms, but for those given here.")
    finding = api.Text(max_length=MAX_WORDING)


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


class CongestionVolumeShape(api.Shape):
    hour = api.Whole()
    up_mwh = MwMinutes(source="congestion_up_mw_minutes")
    down_mwh = MwMinutes(source="congestion_down_mw_minutes")
    version = api.Whole()
    published_at = api.Instant(source="congestion_public_at")


class Acknowledge(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=InstructionShape)
    def post(self, instruction_id: int) -> Instruction:
        """Acknowledge an instruction."""
        return answers.acknowledge(actor=self.actor, instruction_id=instruction_id)


class CannotComply(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=InabilityShape, returns=InstructionShape)
    def post(self, instruction_id: int, reason: str) -> Instruction:
        """Report that an instruction cannot be fulfilled, and why."""
        return answers.report_inability(actor=self.actor, instruction_id=instruction_id, reason=reason)


class RecordedInstructions(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=RecordedInstructionShape, returns=InstructionShape, status=201)
    def post(self, **terms: Any) -> Instruction:
        """Enter an instruction that was given by telephone or fax."""
        recorded = record_instruction(actor=self.actor, **terms)
        return instructions.instruction(actor=self.actor, instruction_id=recorded.pk)


class Agree(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles()
    def post(self, day: date) -> None:
        """Agree to my instructions of a day that have ended and are not disputed."""
        agreement.agree(actor=self.actor, day=day)


class Dispute(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=NewInstructionDisputeShape, returns=InstructionDisputeShape, status=201)
    def post(self, **claim: Any) -> InstructionDispute:
        """Dispute an instruction's power or period. What is left out stays as recorded."""
        return agreement.dispute(actor=self.actor, **claim)


class Decide(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=DisputeDecisionShape, returns=InstructionDisputeShape)
    def post(self, **decision: Any) -> InstructionDispute:
        """Decide an instruction's pending dispute."""
        return agreement.decide(actor=self.actor, **decision)


class Disputes(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=InstructionDisputeShape, paged=True)
    def get(self, day: date) -> QuerySet[InstructionDispute]:
        """List the disputes of a day's instructions."""
        return instructions.disputes(actor=self.actor, instruction__day=day)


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


class CongestionVolumes(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=ZoneDayQuery, returns=CongestionVolumeShape, many=True)
    def get(self, day: date, zone: str) -> list[SystemPrice]:
        """List a day's published tag-1 volumes."""
        return published.congestion_volumes(day=day, zone=zone)
