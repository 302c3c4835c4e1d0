"""Objections to confirmations (DUY 63(3)). An upheld one has the auction run again."""

from markets.dayahead.models import Confirmation
from markets.dayahead.queries import progress
from markets.dayahead.rules.kinds import OBJECTION_KIND, Step
from markets.dayahead.rules.parameters import LATE_OBJECTION_MINUTES
from mms.core import calendar, rulebook, timetable
from mms.core.actors import Actor
from mms.core.errors import not_found, refusal
from mms.core.models import Objection
from mms.core.objections import Kind, Subject
from mms.core.text import msg


def _admit(actor: Actor, confirmation_id: int) -> Subject:
    issued = Confirmation.objects.filter(participant_id=actor.require_participant(), auction__publication__isnull=False)
    confirmation = issued.select_related("auction", "participant").filter(pk=confirmation_id).first()
    if confirmation is None:
        raise not_found(msg("There is no confirmation {number}.", number=confirmation_id))
    day = confirmation.auction.day
    now = timetable.hold_gate(Step.FINALISE, day)
    published = progress.publication(day)
    if published is None:
        raise refusal(msg("This confirmation is void, since the gate has been reopened."), "DUY 60(4)")
    if now >= (until := progress.objections_until(published)):
        raise refusal(msg("Objections for {day} were taken until {time}.", day=day, time=until), "DUY 63(3)")
    if published.auction != confirmation.auction:
        raise refusal(msg("This confirmation has been revised. Object to the new one."), "DUY 63(3)")
    decide_by = timetable.due_at(Step.FINALISE, day)
    if published.extended_to:
        decide_by = max(decide_by, until + rulebook.on(day)[LATE_OBJECTION_MINUTES] * calendar.MINUTE)
    code = confirmation.participant.code
    title = msg("Day-ahead confirmation of {participant} for {day}", participant=code, day=day)
    return Subject(title, day, decide_by, f"/day-ahead/confirmations/{confirmation.pk}/")


def _rerun(actor: Actor, objection: Objection) -> None:
    """After a reopened gate the auction runs again anyway, and a similar day's results are final."""
    if (published := progress.publication(objection.day)) and not published.auction.is_final:
        timetable.request(Step.CLEAR, objection.day)


OBJECTION_KINDS = [Kind(OBJECTION_KIND, msg("Day-ahead confirmation"), _admit, _rerun)]
