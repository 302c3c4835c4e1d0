"""What the sandbox's controls show."""

from datetime import datetime

from django.db.models import QuerySet, Value
from django.db.models.functions import Coalesce

from mms.core import calendar, clock, timetable
from mms.core.actors import Actor, Role
from mms.sandbox.models import Habit, Simulation
from registration.models import Participant, User

MOST_USERS_OFFERED = 100
BANK_USERS = (Role.PARTICIPANT, Role.MARKET_OPERATOR, Role.BANK)


def simulation() -> Simulation | None:
    return Simulation.objects.first()


def users() -> QuerySet[User]:
    """Who can be signed in as with one click."""
    return User.objects.filter(is_active=True).select_related("participant").order_by("id")[:MOST_USERS_OFFERED]


def clock_target() -> datetime | None:
    return Simulation.objects.values_list("clock_target", flat=True).first()


def next_step() -> timetable.Occurrence | None:
    """The next deadline that concerns a person, those of every hour aside."""
    soon = timetable.upcoming(until=clock.now() + calendar.DAY)
    return next(
        (step for step in soon if step.event.concerns and step.event.cadence is not timetable.Cadence.HOURLY), None
    )


def companies(*, actor: Actor) -> QuerySet[Participant]:
    """Those whose paying this user may change, each with its `habit` and `days_late`."""
    actor.require(*BANK_USERS)
    found = Participant.objects.order_by("code").annotate(
        habit=Coalesce("sandbox_payer__habit", Value(Habit.ON_TIME.value)),
        days_late=Coalesce("sandbox_payer__days_late", 0),
    )
    return found.filter(pk=actor.require_participant()) if actor.role is Role.PARTICIPANT else found
