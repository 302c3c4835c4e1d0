"""May a participant trade, and if not, why not. Every market asks here."""

from datetime import date, datetime

from django.db.models import Q, QuerySet

from mms.core.errors import Problem, Refusal
from mms.core.text import in_my_language, msg
from registration.models import DayAheadParticipation, Participant, Restriction
from registration.rules.kinds import Activity
from registration.rules.standing import SanctionKind


def _in_force(activity: Activity, at: datetime) -> QuerySet[Restriction]:
    return Restriction.objects.filter(Q(ends_at=None) | Q(ends_at__gt=at), activity=activity, starts_at__lte=at)


def barred(*, activity: Activity, at: datetime, participant_id: int | None = None) -> dict[int, Problem]:
    """The participants under a restriction at this time, each with the reason."""
    in_force = _in_force(activity, at)
    if participant_id is not None:
        in_force = in_force.filter(participant_id=participant_id)
    return {
        row.participant_id: Problem(msg("Trading is suspended: {reason}", reason=in_my_language(row.reason)), row.rule)
        for row in in_force.order_by("-id")
    }


def ban(*, participant_id: int, activity: Activity, at: datetime) -> Problem | None:
    """The Board's ban that holds at this time. Unlike a suspension, it is nothing that the participant can mend."""
    row = _in_force(activity, at).filter(participant_id=participant_id, sanction__kind=SanctionKind.BAN).first()
    if row is None:
        return None
    message = msg(
        "You are banned from bidding, so your orders are refused: {reason}", reason=in_my_language(row.reason)
    )
    return Problem(message, row.rule)


def require_registered(*, participant_id: int, activity: Activity, day: date) -> None:
    """Refuse unless the participant is registered for this activity on the delivery day."""
    if not Participant.objects.on(day).filter(pk=participant_id).exists():
        raise Refusal(Problem(msg("The participant is not registered on {day}.", day=day), "DUY 17"))
    taking_part = DayAheadParticipation.objects.on(day).filter(participant_id=participant_id)
    if activity is Activity.DAY_AHEAD and not taking_part.exists():
        message = msg("The participant is not registered for the day-ahead market on {day}.", day=day)
        raise Refusal(Problem(message, "DUY 32"))


def require_standing(*, participant_id: int, activity: Activity, day: date, at: datetime) -> None:
    """Refuse unless the participant is registered for the delivery day and under no restriction at this time."""
    require_registered(participant_id=participant_id, activity=activity, day=day)
    if problem := barred(activity=activity, at=at, participant_id=participant_id).get(participant_id):
        raise Refusal(problem)
