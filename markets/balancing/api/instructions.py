"""Instructions, the answers to them, and what they took of the offers."""

from datetime import date, datetime
from typing import Any

from django.db.models import QuerySet

from markets.balancing import imports, operations
from markets.balancing.models.instructions import Acceptance, Instruction
from markets.balancing.operations import answers
from markets.balancing.operations.instructions import record_instruction
from markets.balancing.queries import instructions
from markets.balancing.queries.submissions import READERS
from markets.balancing.rules.agreement import Agreement, Answer, Channel
from markets.balancing.rules.kinds import Direction, Reason, State
from markets.balancing.rules.wording import MAX_WORDING
from mms.core import api
from mms.core.actors import Role


class NewInstructionShape(api.Shape):
    unit = api.Text(max_length=64)
    direction = api.Choice(Direction)
    mw = api.Whole()
    reason = api.Choice(Reason, help_text="Sets the tag. `ancillary_services` is taken only for days that have tag 2.")
    start = api.Instant(source="starts_at", required=False, help_text="A whole minute; by default now.")
    end = api.Instant(source="ends_at", required=False, help_text="By default the end of the day.")
    is_emergency = api.Flag(default=False)
    is_formed = api.Flag(default=False, help_text="Order formation: an emergency instruction for want of offers.")
    seen_taken_mw = api.Whole(
        required=False, help_text="The merit order's `unit_taken_mw`. If that has changed, the instruction is refused."
    )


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


class EndShape(api.Shape):
    end = api.Instant(source="ends_at", required=False, help_text="A whole minute; by default now.")


class InabilityShape(api.Shape):
    reason = api.Text(max_length=MAX_WORDING)


class InstructionShape(api.Shape):
    id = api.Whole()
    unit = api.Text(source="unit.code")
    participant = api.Text(source="participant.code")
    zone = api.Text(source="unit.zone.code")
    day = api.Day()
    direction = api.Choice(Direction)
    mw = api.Whole()
    start = api.Instant(source="starts_at")
    end = api.Instant(source="ends_at")
    planned_end = api.Instant()
    tag = api.Whole()
    reason = api.Choice(Reason)
    is_emergency = api.Flag()
    is_settled = api.Flag(help_text="False for a unit that is no balancing unit (DUY 75(2)).")
    state = api.Choice(State)
    issued_at = api.Instant()
    continues = api.Whole(source="continues_id", allow_null=True, help_text="The one that it carries on, after a cut.")
    is_formed = api.Flag()
    channel = api.Choice(Channel)
    channel_record = api.Text(allow_blank=True)
    answer = api.Choice(Answer)
    answer_reason = api.Text(allow_blank=True)
    agreement = api.Choice(Agreement)
    counted_mw = api.Whole(source="counted.mw", help_text="What prices and settlement count (DUY 78).")
    counted_start = api.Instant(source="counted.starts_at")
    counted_end = api.Instant(source="counted.ends_at")


class AcceptanceShape(api.Shape):
    instruction = api.Whole(source="instruction_id")
    unit = api.Text(source="instruction.unit.code")
    hour = api.Whole(source="system_price.hour")
    direction = api.Choice(Direction, source="instruction.direction")
    tag = api.Whole(source="instruction.tag")
    level = api.Whole(allow_null=True, help_text="Null beyond the offer, in an emergency.")
    price = api.Lira(source="price_kurus", help_text="As offered.")
    mw = api.Whole()
    minutes = api.Whole()


class Instructions(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=InstructionShape, paged=True)
    def get(self, day: date) -> QuerySet[Instruction]:
        """List a day's instructions, newest first."""
        return instructions.instructions(actor=self.actor, day=day)

    @api.handles(body=NewInstructionShape, returns=InstructionShape, status=201)
    def post(self, **terms: Any) -> Instruction:
        """Issue an instruction."""
        issued = operations.issue_instruction(actor=self.actor, **terms)
        return instructions.instruction(actor=self.actor, instruction_id=issued.pk)


class RecordedInstructions(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=RecordedInstructionShape, returns=InstructionShape, status=201)
    def post(self, **terms: Any) -> Instruction:
        """Enter an instruction that was given by telephone or fax."""
        recorded = record_instruction(actor=self.actor, **terms)
        return instructions.instruction(actor=self.actor, instruction_id=recorded.pk)


class InstructionsFile(api.ImportEndpoint):
    roles, importer = (Role.SYSTEM_OPERATOR,), imports.INSTRUCTIONS


class OneInstruction(api.Endpoint):
    roles = READERS

    @api.handles(returns=InstructionShape)
    def get(self, instruction_id: int) -> Instruction:
        """Read an instruction."""
        return instructions.instruction(actor=self.actor, instruction_id=instruction_id)


class EndInstruction(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=EndShape, returns=InstructionShape)
    def post(self, instruction_id: int, ends_at: datetime | None = None) -> Instruction:
        """End an instruction, or cancel one that has not begun."""
        operations.end_instruction(actor=self.actor, instruction_id=instruction_id, ends_at=ends_at)
        return instructions.instruction(actor=self.actor, instruction_id=instruction_id)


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


class Acceptances(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=AcceptanceShape, paged=True)
    def get(self, day: date) -> QuerySet[Acceptance]:
        """List what instructions took of each offer level, in a day's published hours."""
        return instructions.acceptances(actor=self.actor, day=day)
