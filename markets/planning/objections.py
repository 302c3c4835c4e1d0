"""Objections to planning instructions (DUY 46). An upheld one has the day planned again."""

from django.urls import reverse

from markets.planning import operations
from markets.planning.models import Outcome
from markets.planning.queries import results
from markets.planning.rules.kinds import FINALISE, OBJECTION_KIND
from mms.core import timetable
from mms.core.actors import Actor
from mms.core.errors import not_found, refusal
from mms.core.models import Objection
from mms.core.objections import Kind, Subject
from mms.core.text import msg


def _admit(actor: Actor, outcome_id: int) -> Subject:
    outcome = Outcome.objects.filter(participant_id=actor.require_participant(), pk=outcome_id).first()
    if outcome is None:
        raise not_found(msg("There is no planning result {number}.", number=outcome_id))
    day = outcome.plan.day
    if timetable.hold_gate(FINALISE, day) >= (until := results.objections_until(day)):
        raise refusal(msg("Objections for {day} were taken until {time}.", day=day, time=until), "DUY 46(1)")
    title = msg("Planning instructions of {participant} for {day}", participant=outcome.participant.code, day=day)
    decide_by = timetable.due_at(FINALISE, day) + results.delay(day)
    return Subject(title, day, decide_by, f"{reverse('planning:results')}?day={day}")


def _plan_again(actor: Actor, objection: Objection) -> None:
    operations.make_plan(actor=actor, day=objection.day)


OBJECTION_KINDS = [Kind(OBJECTION_KIND, msg("Planning instructions"), _admit, _plan_again)]
