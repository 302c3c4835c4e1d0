"""Moving the sandbox's clock on."""

from datetime import datetime, timedelta

from django.db import transaction

from mms.core import audit, calendar, clock, timetable
from mms.core.actors import ACCOUNT_ROLES, Actor
from mms.core.errors import refusal
from mms.core.text import msg
from mms.sandbox import queries
from mms.sandbox.models import Simulation

LONGEST_MOVE = timedelta(days=62)


@transaction.atomic
def move_clock(*, actor: Actor, to: datetime) -> None:
    """Have a worker move the clock on, running every step on the way at its own time.

    Anybody may: a sandbox is one person playing every role.
    """
    actor.require(*ACCOUNT_ROLES)
    now = clock.now()
    if not now < to <= now + LONGEST_MOVE:
        message = msg("The clock moves only forward, by at most {days} days at a time.", days=LONGEST_MOVE.days)
        raise refusal(message, field="to")
    if not Simulation.objects.update(clock_target=to):
        raise refusal(msg("This sandbox has no clock to move."))
    audit.record(actor, "sandbox.move_clock", to.isoformat())


def follow_target() -> None:
    """Play on until the clock is where it was sent, also if that changes meanwhile."""
    while target := queries.clock_target():
        timetable.play_until(min(target, clock.now() + calendar.DAY), strict=False)
        if clock.now() >= target:
            Simulation.objects.filter(clock_target=target).update(clock_target=None)
