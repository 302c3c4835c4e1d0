"""Objections to a statement (DUY 132/B, 133)."""

from django.urls import reverse

from mms.core import objections, rulebook, text, timetable
from mms.core.actors import Actor, Duty
from mms.core.errors import refusal
from mms.core.models import Objection
from mms.core.text import msg
from settlement.statements import operations
from settlement.statements.queries import disputes, statements
from settlement.statements.rules import deadlines
from settlement.statements.rules.items import RunKind


def _admit(actor: Actor, statement_id: int) -> objections.Subject:
    statement = statements.statement(actor=actor, statement_id=statement_id)
    run, rules = statement.run, rulebook.on(statement.run.month)
    now = timetable.hold_gate(deadlines.OBJECTIONS, run.month)
    if now >= (end := deadlines.objections_end(run.published_at, rules)):
        raise refusal(msg("Objections to this statement closed at {time}.", time=end), "DUY 133(1)")
    if now < timetable.due_at(deadlines.OBJECTIONS, run.month, rules=rules):
        decide_by = timetable.due_at(deadlines.DECISIONS, run.month, rules=rules)
    else:
        decide_by = deadlines.late_decision_due(now, rules)
    title = msg(
        "Statement for {month}, run {number} ({kind})",
        month=text.month(run.month),
        number=run.number,
        kind=RunKind(run.kind).label,
    )
    return objections.Subject(title, run.month, decide_by, reverse("statements:statement", args=[statement.pk]))


def _correct(actor: Actor, objection: Objection) -> None:
    operations.request_rerun(actor=actor, month=objection.day, reason=objection.decision)


OBJECTION_KINDS = [
    objections.Kind(
        deadlines.OBJECTION_KIND,
        msg("Settlement statement"),
        _admit,
        _correct,
        duty=Duty.FINANCE,
        examine=disputes.examine,
    )
]
