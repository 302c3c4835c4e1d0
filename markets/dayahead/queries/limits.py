"""The limits set on a participant's orders. The participant and the market operator see them."""

from django.db.models import QuerySet

from markets.dayahead.models import OrderLimit
from markets.dayahead.queries.orders import READERS
from mms.core.actors import Actor, Role


def history(*, actor: Actor) -> QuerySet[OrderLimit]:
    actor.require(*READERS)
    rows = OrderLimit.objects.select_related("participant").order_by("-id")
    return rows.filter(participant_id=actor.require_participant()) if actor.role is Role.PARTICIPANT else rows


def in_force(*, actor: Actor) -> QuerySet[OrderLimit]:
    """For each participant, the latest that it has set and the latest that the market operator has."""
    return history(actor=actor).filter(id__in=_latest().values("id")).order_by("participant__code", "set_by")


def holding_for(participant_id: int) -> QuerySet[OrderLimit]:
    """As `in_force`, whoever is asking."""
    return _latest().filter(participant_id=participant_id)


def _latest() -> QuerySet[OrderLimit]:
    return OrderLimit.objects.order_by("participant_id", "set_by", "-id").distinct("participant_id", "set_by")
