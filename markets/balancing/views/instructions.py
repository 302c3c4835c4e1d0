"""Instructions: the lists that refresh themselves, one instruction, and the form that issues one."""

from functools import partial

from django.db.models import QuerySet

from markets.balancing import imports, operations
from markets.balancing.models.instructions import Acceptance, Instruction
from markets.balancing.operations import answers
from markets.balancing.queries import instructions as reads
from markets.balancing.queries.submissions import READERS, is_trader
from markets.balancing.rules.agreement import Answer, Channel
from markets.balancing.rules.kinds import Direction, Reason, State
from markets.balancing.rules.pricing import shown_wh
from markets.balancing.views.agreement import agreement_blocks, answer_form
from markets.balancing.views.issuing import issue_buttons
from markets.balancing.views.tabs import instruction_tabs
from markets.balancing.views.timeline import Timeline
from mms.core import calendar, web
from mms.core.actors import Actor, Role
from mms.core.quantities import energy
from mms.core.text import msg
from mms.core.web import fields
from mms.core.web.display import Label, Tone

_STATE_TONES: dict[str, Tone] = {State.IN_FORCE: "good", State.PENDING: "info"}
_ANSWER_TONES: dict[str, Tone] = {Answer.AWAITED: "warn", Answer.ACKNOWLEDGED: "good", Answer.CANNOT_COMPLY: "bad"}


def _instructed_wh(row: Instruction) -> int:
    return shown_wh(row.counted.mw_minutes)


def _reason(row: Instruction) -> Label:
    label = Reason(row.reason).label
    if row.is_formed:
        return msg("Order formation: {reason}", reason=label)
    return msg("Emergency instruction: {reason}", reason=label) if row.is_emergency else label


def _columns(*, with_owner: bool) -> list[web.Column | None]:
    return [
        web.Column("id", msg("No."), link=lambda row: web.url("balancing:instruction", row.pk)),
        web.Column("unit.code", msg("Unit"), search=True),
        web.Column("participant.code", msg("Participant"), search=True) if with_owner else None,
        web.Column("direction", msg("Direction"), choices=Direction, tones={"up": "info", "down": "warn"}),
        web.Column("mw", "MW", "number"),
        web.Column("starts_at", msg("Start")),
        web.Column("ends_at", msg("End")),
        web.Column("tag", msg("Tag")),
        web.Column(_reason, msg("Reason")),
        web.Column("state", msg("State"), choices=State, tones=_STATE_TONES),
        web.Column("answer", msg("Answer"), choices=Answer, tones=_ANSWER_TONES),
    ]


def open_instructions(actor: Actor) -> web.Block:
    end = web.RowAction(
        msg("End now"),
        lambda row: operations.end_instruction(actor=actor, instruction_id=row.pk),
        done=msg("The instruction is ended."),
    )
    acknowledge = web.RowAction(
        msg("Acknowledge"),
        lambda row: answers.acknowledge(actor=actor, instruction_id=row.pk),
        when=lambda row: row.answer == Answer.AWAITED,
        done=msg("The instruction is acknowledged."),
    )
    actions = {Role.SYSTEM_OPERATOR: [end], Role.PARTICIPANT: [acknowledge] if is_trader(actor) else []}
    return web.Table(
        msg("Instructions in force and to come"),
        reads.open_instructions(actor=actor),
        _columns(with_owner=False),
        actions=actions.get(actor.role, []),
        help=msg("If you cannot comply, open the instruction and say why.") if is_trader(actor) else "",
        empty=msg("No instruction is in force."),
        page_size=10,
    )


def _accepted(rows: QuerySet[Acceptance]) -> web.Block:
    return web.Table(
        msg("Accepted offer levels, before losses"),
        rows,
        [
            web.Column(lambda row: calendar.hour_label(row.system_price.day, row.system_price.hour), msg("Hour")),
            web.Column(lambda row: row.level or msg("Beyond the offer"), msg("Level")),
            web.Column("mw", "MW", "number"),
            web.Column("minutes", msg("Minutes"), "number"),
            web.Column(lambda row: shown_wh(row.mw * row.minutes), msg("Energy"), "energy"),
            web.Column("price_kurus", msg("Offer price"), "price"),
            web.Column("system_price.smp_kurus", msg("SMP (SMF)"), "price"),
        ],
        empty=msg("An hour shows here once its SMP is published."),
    )


class Instructions(web.Page):
    roles = READERS
    title = msg("Instructions (YAL, YAT)")
    picker = "day"
    styles = Timeline.styles

    def blocks(self) -> web.Blocks:
        is_dispatcher = self.actor.role is Role.SYSTEM_OPERATOR
        yield instruction_tabs(self.day)
        if is_dispatcher:
            yield issue_buttons()
        of_day = web.Table(
            msg("All instructions for {day}", day=self.day),
            reads.instructions(actor=self.actor, day=self.day),
            [
                *_columns(with_owner=self.actor.role is not Role.PARTICIPANT),
                web.Column(_instructed_wh, msg("Energy"), "energy"),
            ],
            empty=msg("There is no instruction for this day."),
        )
        yield web.Live(open_instructions(self.actor), seconds=1)
        yield web.Live(Timeline(self.actor, self.day), of_day, name="day")
        if is_dispatcher:
            yield web.Upload(imports.INSTRUCTIONS)


class OneInstruction(web.Page):
    roles = READERS

    def blocks(self) -> web.Blocks:
        row = reads.instruction(actor=self.actor, instruction_id=self.kwargs["instruction_id"])
        state = State(vars(row)["state"])
        self.title = msg("Instruction {number}", number=row.pk)
        self.subtitle = f"{row.unit.code} · {row.unit.name}"
        facts: list[tuple[Label, object]] = [
            (msg("State"), web.Badge(state.label, _STATE_TONES.get(state, "muted"))),
            (msg("Participant"), row.participant.name),
            (msg("Direction"), Direction(row.direction).label),
            (msg("Power"), f"{row.mw} MW"),
            (msg("Start"), row.starts_at),
            (msg("End"), row.ends_at),
            (msg("Energy"), energy(_instructed_wh(row))),
            (msg("Tag"), row.tag),
            (msg("Reason"), _reason(row)),
            (msg("Issued by"), msg("{name}, {time}", name=row.issued_by, time=row.issued_at)),
        ]
        if row.continues_id:
            earlier = web.Link(str(row.continues_id), web.url("balancing:instruction", row.continues_id))
            facts.append((msg("Carries on instruction"), earlier))
        if row.channel != Channel.MMS:
            facts.append((Channel(row.channel).label, row.channel_record))
        facts.append((msg("Answer"), web.Badge(Answer(row.answer).label, _ANSWER_TONES[row.answer])))
        if row.answered_at:
            facts.append((msg("Answered by"), msg("{name}, {time}", name=row.answered_by, time=row.answered_at)))
        if row.answer_reason:
            facts.append((msg("Why it cannot comply"), row.answer_reason))
        if row.ended_at:
            facts += [
                (msg("End as issued"), row.planned_end),
                (msg("Ended by"), msg("{name}, {time}", name=row.ended_by, time=row.ended_at)),
            ]
        end = web.Form(
            msg("End the instruction"),
            {"ends_at": fields.Instant(msg("End"), required=False, help=msg("Empty means now."))},
            partial(operations.end_instruction, actor=self.actor, instruction_id=row.pk),
            button=msg("End the instruction"),
            done=msg("The instruction is ended."),
        )
        may_end = self.actor.role is Role.SYSTEM_OPERATOR and state in _STATE_TONES
        yield web.Row(web.Facts(msg("Instruction"), facts), end if may_end else None, answer_form(self.actor, row))
        yield from agreement_blocks(self.actor, row)
        if row.is_settled:
            yield _accepted(reads.acceptances(actor=self.actor, day=row.day).filter(instruction=row))
        else:
            yield web.Note(msg("The unit is no balancing unit, so this energy falls into its imbalance (DUY 75(2))."))
