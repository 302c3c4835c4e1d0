"""The form for objecting to a statement, or to one of its lines."""

from functools import partial

from mms.core import clock, objections, rulebook, timetable, web
from mms.core.actors import Actor, Duty
from mms.core.text import msg
from mms.core.web import fields
from settlement.statements.models import Statement
from settlement.statements.rules import deadlines


def form(actor: Actor, statement: Statement, disputed: objections.Disputed | None = None) -> web.Block | None:
    if Duty.FINANCE not in actor.duties:
        return None
    run, now = statement.run, clock.now()
    early = timetable.due_at(deadlines.OBJECTIONS, run.month)
    end = deadlines.objections_end(run.published_at, rulebook.on(run.month))
    if now >= end:
        return web.Note(msg("Objections to this statement closed at {time}.", time=end), "muted")
    return web.Form(
        msg("Object to this amount") if disputed else msg("Object to this statement"),
        {"grounds": fields.Text(msg("Grounds"), lines=4, max_length=objections.MAX_TEXT_LENGTH)},
        partial(
            objections.file, actor=actor, kind=deadlines.OBJECTION_KIND, subject_id=statement.pk, disputed=disputed
        ),
        button=msg("File objection"),
        done=msg("Your objection is filed. You can attach documents to it."),
        then=lambda objection: web.url("core:objection", objection.pk),
        help=msg("Until {time}, an objection can still change this month's invoice (DUY 132/B).", time=early)
        if now < early
        else msg("You can object until {time}. The invoice must be paid meanwhile (DUY 133).", time=end),
        folded=True,
    )
