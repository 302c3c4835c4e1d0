"""Whom somebody administers: the market operator everybody, and an administrator the own company."""

from django.db.models import Q, QuerySet

from mms.core.actors import Actor, Duty, Role
from mms.core.errors import not_found
from mms.core.text import msg
from registration.models import Invitation, User

ADMINISTRATORS = (Role.MARKET_OPERATOR, Role.PARTICIPANT)


def _administered(actor: Actor) -> Q:
    actor.require(*ADMINISTRATORS)
    return Q(participant_id=actor.require_participant(Duty.ADMINISTER)) if actor.role is Role.PARTICIPANT else Q()


def users(*, actor: Actor) -> QuerySet[User]:
    return User.objects.filter(_administered(actor)).select_related("participant", "region").order_by("username")


def user(*, actor: Actor, username: str) -> User:
    if found := users(actor=actor).filter(username=username).first():
        return found
    raise not_found(msg("There is no user {username}.", username=username[:150]))


def invitations(*, actor: Actor) -> QuerySet[Invitation]:
    return Invitation.objects.filter(_administered(actor)).select_related("participant", "region").order_by("-id")
