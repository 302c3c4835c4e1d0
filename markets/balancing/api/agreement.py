"""Instruction agreement and its disputes."""

from datetime import date
from typing import Any

from django.db.models import QuerySet

from markets.balancing.models.instructions import InstructionDispute
from markets.balancing.operations import agreement
from markets.balancing.queries import instructions
from markets.balancing.queries.submissions import READERS
from markets.balancing.rules.agreement import Verdict
from markets.balancing.rules.wording import MAX_WORDING
from mms.core import api
from mms.core.actors import Role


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
