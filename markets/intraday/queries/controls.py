"""Halts, and a participant's own limits."""

from datetime import date

from django.db.models import QuerySet

from markets.intraday.models import Halt, OwnLimit
from mms.core.actors import Actor, Role


def halts(*, actor: Actor, day: date | None = None) -> QuerySet[Halt]:
    """Those that have not been lifted."""
    actor.require(Role.PARTICIPANT, Role.MARKET_OPERATOR)
    found = Halt.objects.filter(resumed_at=None).order_by("day", "hour")
    return found.filter(day=day) if day else found


def own_limits(*, actor: Actor) -> OwnLimit | None:
    return OwnLimit.objects.filter(participant_id=actor.require_participant()).order_by("id").last()
