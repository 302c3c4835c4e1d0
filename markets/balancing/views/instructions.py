"""Instructions: the lists that refresh themselves, one instruction, and the form that issues one."""

from datetime import date, datetime
from functools import partial

from django.db.models import QuerySet

from markets.balancing import imports, operations
from markets.balancing.models.instructions import Acceptance, Instruction
from markets.balancing.operations import answers
from markets.balancing.operations.instructions import record_instruction
from markets.balancing.queries import instructions as reads
from markets.balancing.queries.desk import desk
from markets.balancing.queries.submissions import READERS, scheduled_units
from markets.balancing.rules.agreement import Answer, Channel
from markets.balancing.rules.dispatch import reasons
from markets.balancing.rules.kinds import Direction, Reason, State
from markets.balancing.rules.pricing import shown_wh
from markets.balancing.views.agreement import agreement_blocks, answer_form, instruction_tabs
from markets.balancing.views.timeline import timeline
from mms.core import calendar, clock, rulebook, web
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.quantities import energy, price
from mms.core.text import msg
from mms.core.web import fields, notation
from mms.core.web.display import Label, Tone
from registration.rules.kinds import DEFAULT_ZONE

_STATE_TONES: dict[str, Tone] = {State.IN_FORCE: "good", State.PENDING: "info"}
_ANSWER_TONES: dict[str, Tone] = {Answer.AWAITED: "warn", Answer.ACKNOWLEDGED: "good", Answer.CANNOT_COMPLY: "bad"}


def reason_field(day: date) -> fields.Field:
    choices = [
        (reason, msg("Tag {tag}: {reason}", tag=reason.tag, reason=reason.label))
        for reason in reasons(rulebook.on(day))
    ]
    return fields.Choice(msg("Reason"), choices, initial=Reason.SUPPLY_DEMAND_BALANCE)


def _instructed_wh(row: Instruction) -> int:
    return shown_wh(row.counted.mw_minutes)


def _reason(row: Instruction) -> Label:
    label = Reason(row.reason).label
    if row.is_formed:
        return msg("Order formation: {reason}", reason=label)
    return msg("Emergency instruction: {reason}", reason=label) if row.is_emergency else label


def _columns(actor: Actor) -> list[web.Column]:
    owner = [] if actor.role is Role.PARTICIPANT else [web.Column("participant.code", msg("Participant"), search=True)]
    return [
        web.Column("id", msg("No."), link=lambda row: web.url("balancing:instruction", row.pk)),
        web.Column("unit.code", msg("Unit"), search=True),
        *owner,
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
    actions = {Role.SYSTEM_OPERATOR: [end], Role.PARTICIPANT: [acknowledge]}
    return web.Table(
        msg("Instructions in force and to come"),
        reads.open_instructions(actor=actor),
        _columns(actor),
        actions=actions.get(actor.role, []),
        help=msg("If you cannot comply, open the instruction and say why.") if actor.role is Role.PARTICIPANT else "",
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


def issue_buttons() -> web.Block:
    return web.Buttons(
        web.Link(msg("New or emergency instruction"), web.url("balancing:issue")),
        web.Link(msg("Enter one given by telephone"), web.url("balancing:record")),
    )


class Instructions(web.Page):
    roles = READERS
    title = msg("Instructions (YAL, YAT)")
    picker = "day"

    def blocks(self) -> web.Blocks:
        is_dispatcher = self.actor.role is Role.SYSTEM_OPERATOR
        yield instruction_tabs(self.day)
        if is_dispatcher:
            yield issue_buttons()
        of_day = web.Table(
            msg("All instructions for {day}", day=self.day),
            reads.instructions(actor=self.actor, day=self.day),
            [*_columns(self.actor), web.Column(_instructed_wh, msg("Energy"), "energy")],
            empty=msg("There is no instruction for this day."),
        )
        yield web.Live(open_instructions(self.actor), seconds=1)
        yield web.Live(timeline(self.actor, self.day), of_day, name="day")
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
            (msg("Issued"), msg("{name}, {time}", name=row.issued_by, time=row.issued_at)),
        ]
        if row.continues_id:
            earlier = web.Link(str(row.continues_id), web.url("balancing:instruction", row.continues_id))
            facts.append((msg("Carries on instruction"), earlier))
        if row.channel != Channel.MMS:
            facts.append((Channel(row.channel).label, row.channel_record))
        facts.append((msg("Answer"), web.Badge(Answer(row.answer).label, _ANSWER_TONES[row.answer])))
        if row.answered_at:
            facts.append((msg("Answered"), msg("{name}, {time}", name=row.answered_by, time=row.answered_at)))
        if row.answer_reason:
            facts.append((msg("Why it cannot comply"), row.answer_reason))
        if row.ended_at:
            facts += [
                (msg("End as issued"), row.planned_end),
                (msg("Ended"), msg("{name}, {time}", name=row.ended_by, time=row.ended_at)),
            ]
        end = web.Form(
            msg("End the instruction"),
            {"ends_at": fields.Instant(msg("End"), required=False, help=msg("Empty means now."))},
            partial(operations.end_instruction, actor=self.actor, instruction_id=row.pk),
            button=msg("End"),
            done=msg("The instruction is ended."),
        )
        may_end = self.actor.role is Role.SYSTEM_OPERATOR and state in _STATE_TONES
        yield web.Row(web.Facts(msg("Instruction"), facts), end if may_end else None, answer_form(self.actor, row))
        yield from agreement_blocks(self.actor, row)
        if row.is_settled:
            yield _accepted(reads.acceptances(actor=self.actor, day=row.day).filter(instruction=row))
        else:
            yield web.Note(msg("The unit is no balancing unit, so this energy falls into its imbalance (DUY 75(2))."))


def _terms(day: date, **initial: object) -> dict[str, fields.Field]:
    return {
        "mw": fields.Whole(msg("Power"), unit="MW", initial=initial.get("mw")),
        "reason": reason_field(day),
        "starts_at": fields.Instant(
            msg("Start"), required=False, initial=initial.get("starts_at"), help=msg("Empty means now.")
        ),
        "ends_at": fields.Instant(
            msg("End"), required=False, initial=initial.get("ends_at"), help=msg("Empty means the end of the day.")
        ),
    }


def _issued(row: Instruction) -> Label:
    return msg("Instruction {number} is issued to {unit}.", number=row.pk, unit=row.unit.code)


def _units(actor: Actor, *days_ahead: int) -> dict[str, str]:
    return {
        row.unit.code: f"{row.unit.code} · {row.unit.name}"
        for ahead in days_ahead
        for row in scheduled_units(actor=actor, day=clock.today() + ahead * calendar.DAY)
    }


class Record(web.Page):
    roles = (Role.SYSTEM_OPERATOR,)
    title = msg("An instruction given by telephone or fax")

    def blocks(self) -> web.Blocks:
        channels = [(channel, channel.label) for channel in (Channel.TELEPHONE, Channel.FAX)]
        yield web.Form(
            msg("Instruction"),
            {
                "unit": fields.Choice(msg("Unit"), _units(self.actor, -3, -2, -1, 0, 1)),
                "direction": fields.Choice(msg("Direction"), Direction),
                **_terms(clock.today() - 3 * calendar.DAY),
                "starts_at": fields.Instant(msg("Start")),
                "channel": fields.Choice(msg("Given by"), channels, initial=Channel.TELEPHONE),
                "channel_record": fields.Text(msg("Record"), help=msg("Where to find the recording or the fax.")),
                "is_emergency": fields.Flag(msg("Emergency")),
            },
            partial(record_instruction, actor=self.actor),
            button=msg("Enter"),
            help=msg("It may lie in the past, until its day's agreement closes. Published hours get a new version."),
            done=_issued,
            then=lambda row: web.url("balancing:instruction", row.pk),
        )


class Issue(web.Page):
    """Any instruction, emergencies and units without offers included."""

    roles = (Role.SYSTEM_OPERATOR,)
    title = msg("New instruction")

    def blocks(self) -> web.Blocks:
        yield web.Form(
            msg("Instruction"),
            {
                "unit": fields.Choice(msg("Unit"), _units(self.actor, 0, 1)),
                "direction": fields.Choice(msg("Direction"), Direction),
                **_terms(clock.today()),
                "is_emergency": fields.Flag(
                    msg("Emergency"), help=msg("May go beyond the offers, and to a unit that has none (DUY 75).")
                ),
                "is_formed": fields.Flag(
                    msg("Order formation"), help=msg("An emergency instruction for want of offers (TAG 3.2.4).")
                ),
            },
            partial(operations.issue_instruction, actor=self.actor),
            button=msg("Issue"),
            done=_issued,
            then=lambda row: web.url("balancing:desk", day=row.day, zone=row.unit.zone.code),
        )


class Take(web.Page):
    """An instruction for a level chosen in the merit order. The address holds what the dispatcher saw there."""

    roles = (Role.SYSTEM_OPERATOR,)

    def blocks(self) -> web.Blocks:
        asked = self.request.GET
        hour, level, seen = (notation.read_units(asked.get(key, "0"), 0) for key in ("hour", "level", "seen"))
        direction = Direction.DOWN if asked.get("direction") == Direction.DOWN else Direction.UP
        view = desk(actor=self.actor, day=self.day, hour=hour, zone=asked.get("zone", DEFAULT_ZONE))
        own = [entry for entry in view.merit_order(direction) if entry.unit == asked.get("unit")]
        if not 1 <= level <= len(own):
            raise not_found(msg("The merit order has no such offer."))
        entry, start = own[level - 1], calendar.hour_start(self.day, hour)
        proposed_start = start if start > clock.now() else None

        def issue(*, mw: int, reason: Reason, starts_at: datetime | None, ends_at: datetime | None) -> Instruction:
            as_seen = (starts_at or clock.now()) <= max(start, clock.now())
            return operations.issue_instruction(
                actor=self.actor,
                unit=entry.unit,
                direction=direction,
                mw=mw,
                reason=reason,
                starts_at=starts_at,
                ends_at=ends_at,
                seen_taken_mw=seen if as_seen else None,
            )

        back = web.url("balancing:desk", day=self.day, zone=view.zone, hour=hour if proposed_start else None)
        self.title = msg("Instruct {unit}: {direction}", unit=entry.unit, direction=direction.label)
        yield web.Row(
            web.Form(
                msg("Instruction"),
                _terms(self.day, mw=entry.reach_mw, starts_at=proposed_start, ends_at=start + calendar.HOUR),
                issue,
                button=msg("Issue"),
                help=msg("An instruction fills the unit's levels in order, after those already taken."),
                done=_issued,
                then=back,
            ),
            web.Facts(
                msg("Its offer at {time}", time=start),
                [
                    (
                        msg("Level {number}", number=step.level),
                        msg(
                            "{mw} MW at {price}, {free} MW free",
                            mw=step.mw,
                            price=price(step.price_kurus),
                            free=step.free_mw,
                        ),
                    )
                    for step in own
                ],
            ),
        )
        yield web.Buttons(web.Link(msg("Back to the desk"), back))
