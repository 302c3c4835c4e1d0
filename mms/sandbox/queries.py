"""What the sandbox's controls show."""

from datetime import datetime

from django.db.models import QuerySet

from mms.core import calendar, clock, timetable
from mms.sandbox.models import Simulation
from registration.models import User

MOST_USERS_OFFERED = 100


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
