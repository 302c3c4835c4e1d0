"""Answering an instruction, and the agreement of a day's instructions."""

from functools import partial

from django.db.models import QuerySet

from markets.balancing.models.instructions import Instruction, InstructionDispute
from markets.balancing.operations import agreement, answers
from markets.balancing.queries import instructions as reads
from markets.balancing.queries.submissions import READERS, is_trader
from markets.balancing.rules.agreement import Agreement, Answer, Terms, Verdict
from markets.balancing.rules.kinds import Direction, Step
from markets.balancing.rules.pricing import shown_wh
from markets.balancing.rules.wording import MAX_WORDING
from markets.balancing.views.tabs import instruction_tabs
from mms.core import clock, timetable, web
from mms.core.actors import Actor, Role
from mms.core.text import Message, msg
from mms.core.web import fields
from mms.core.web.display import Tone

_TONES: dict[str, Tone] = {Agreement.OPEN: "info", Agreement.DISPUTED: "warn", Agreement.AGREED: "good"}


def _wording(label: Message) -> fields.Field:
    return fields.Text(label, lines=3, max_length=MAX_WORDING)


def answer_form(actor: Actor, row: Instruction) -> web.Block | None:
    if not is_trader(actor) or row.ends_at == row.starts_at or row.answer == Answer.CANNOT_COMPLY:
        return None
    acknowledge = web.Action(msg("Acknowledge"), partial(answers.acknowledge, actor=actor, instruction_id=row.pk))
    report = web.Form(
        msg("We cannot comply"),
        {"reason": _wording(msg("Reason"))},
        partial(answers.report_inability, actor=actor, instruction_id=row.pk),
        button=msg("Report"),
        help=msg("The instruction stays in force until the system operator ends it."),
        done=msg("The system operator is told."),
        folded=row.ends_at <= clock.now(),
    )
    return web.Card(msg("Your answer"), web.Buttons(acknowledge) if row.answer == Answer.AWAITED else None, report)


def _terms_fields(terms: Terms) -> dict[str, fields.Field]:
    return {
        "mw": fields.Whole(msg("Power"), unit="MW", initial=terms.mw, help=msg("0 means that it does not count.")),
        "starts_at": fields.Instant(msg("Start"), initial=terms.starts_at),
        "ends_at": fields.Instant(msg("End"), initial=terms.ends_at),
    }


def _disputes(rows: QuerySet[InstructionDispute]) -> web.Block | None:
    columns = [
        web.Column("instruction_id", msg("No."), link=lambda row: web.url("balancing:instruction", row.instruction_id)),
        web.Column("mw", msg("Claimed MW"), "number"),
        web.Column("starts_at", msg("Start")),
        web.Column("ends_at", msg("End")),
        web.Column("grounds", msg("Grounds")),
        web.Column("verdict", msg("Decision"), choices=Verdict, tones={"pending": "warn", "amended": "good"}),
        web.Column("finding", msg("Finding")),
    ]
    return web.Table(msg("Disputes"), rows, columns) if rows.exists() else None


def agreement_blocks(actor: Actor, row: Instruction) -> web.Blocks:
    now, closes_at = clock.now(), timetable.due_at(Step.CLOSE_AGREEMENT, row.day)
    if row.ends_at > now:
        return
    mw, start, end = row.counted
    yield web.Facts(
        msg("Agreement"),
        [
            (msg("State"), web.Badge(Agreement(row.agreement).label, _TONES.get(row.agreement, "muted"))),
            (msg("Counted"), msg("{mw} MW, from {start} to {end}", mw=mw, start=start, end=end)),
            (msg("Frozen from"), closes_at),
        ],
    )
    disputes = reads.disputes(actor=actor, instruction=row)
    yield _disputes(disputes)
    pending = disputes.filter(verdict=Verdict.PENDING).first()
    if now < closes_at and is_trader(actor) and not pending:
        yield web.Form(
            msg("Dispute the power or the period"),
            {**_terms_fields(row.counted), "grounds": _wording(msg("Grounds"))},
            partial(agreement.dispute, actor=actor, instruction_id=row.pk),
            button=msg("Dispute"),
            done=msg("The dispute is with the system operator."),
            folded=True,
        )
    if now < closes_at and actor.role is Role.SYSTEM_OPERATOR and pending:
        decisions = [(Verdict.AMENDED, msg("Amend to these terms")), (Verdict.REJECTED, msg("Reject"))]
        yield web.Form(
            msg("Decide the dispute"),
            {
                "verdict": fields.Choice(msg("Decision"), decisions),
                **_terms_fields(Terms(pending.mw, pending.starts_at, pending.ends_at)),
                "finding": _wording(msg("Finding")),
            },
            lambda verdict, **terms: agreement.decide(
                actor=actor, instruction_id=row.pk, amend=verdict is Verdict.AMENDED, **terms
            ),
            button=msg("Decide"),
            help=msg("The voice records prevail (DUY 78(2)). An amendment recomputes the SMP of its hours."),
            done=msg("The dispute is decided."),
        )


class DayAgreement(web.Page):
    roles = READERS
    title = msg("Instruction agreement")
    picker = "day"
    default_offset = -1

    def blocks(self) -> web.Blocks:
        now, closes_at = clock.now(), timetable.due_at(Step.CLOSE_AGREEMENT, self.day)
        rows = reads.instructions(actor=self.actor, day=self.day)
        yield instruction_tabs(self.day)
        if now >= closes_at:
            yield web.Note(msg("The instructions for {day} were frozen at {time}.", day=self.day, time=closes_at))
        else:
            yield web.Note(msg("Until {time}, an instruction can be disputed on its own page.", time=closes_at))
            if is_trader(self.actor) and rows.filter(agreement=Agreement.OPEN, ends_at__lte=now).exists():
                agree = partial(agreement.agree, actor=self.actor, day=self.day)
                yield web.Buttons(web.Action(msg("Agree to all that have ended"), agree, done=msg("Agreed.")))
        yield _disputes(reads.disputes(actor=self.actor, instruction__day=self.day))
        yield web.Table(
            msg("Instructions as they count"),
            rows,
            [
                web.Column("id", msg("No."), link=lambda row: web.url("balancing:instruction", row.pk)),
                web.Column("unit.code", msg("Unit"), search=True),
                web.Column("agreement", msg("Agreement"), choices=Agreement, tones=_TONES),
                web.Column("direction", msg("Direction"), choices=Direction),
                web.Column(lambda row: row.counted.mw, "MW", "number"),
                web.Column(lambda row: row.counted.starts_at, msg("Start")),
                web.Column(lambda row: row.counted.ends_at, msg("End")),
                web.Column(lambda row: shown_wh(row.counted.mw_minutes), msg("Energy"), "energy"),
            ],
            empty=msg("There is no instruction for this day."),
        )
