"""What the market operator has still to enter before others can work."""

from django.db.models import Exists, OuterRef, QuerySet

from mms.core import clock
from mms.core.actors import Actor, Role
from registration.models import Agreement, Application, Invitation, Meter, Participant, Region, Unit, User
from registration.rules.joining import AgreementKind

_STAFF = (Role.SYSTEM_OPERATOR, Role.METER_READER, Role.BANK)


def _open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(expires_at__gt=clock.real_now())


def empty_lists(*, actor: Actor) -> set[type]:
    """Those of the regions, participants, units and meters of which none is registered."""
    actor.require(Role.MARKET_OPERATOR)
    return {table for table in (Region, Participant, Unit, Meter) if not table.objects.exists()}


def lacks_agreements(*, actor: Actor) -> bool:
    """Those registered directly sign on paper, so a market that has only such participants needs no text."""
    actor.require(Role.MARKET_OPERATOR)
    if Agreement.objects.values("kind").distinct().count() == len(AgreementKind):
        return False
    return Application.objects.exists() or not Participant.objects.exists()


def roles_without_users(*, actor: Actor) -> list[Role]:
    """The other institutions of which nobody has an account or an invitation."""
    actor.require(Role.MARKET_OPERATOR)
    users, invited = User.objects.filter(is_active=True, role__in=_STAFF), _open_invitations().filter(role__in=_STAFF)
    present = set(users.values_list("role", flat=True).union(invited.values_list("role", flat=True)))
    return [role for role in _STAFF if role not in present]


def participants_without_users(*, actor: Actor) -> QuerySet[Participant]:
    """Present and coming participants for which nobody can sign in, and nobody is invited."""
    actor.require(Role.MARKET_OPERATOR)
    return (
        Participant.objects.during(clock.today(), None)
        .exclude(Exists(User.objects.filter(is_active=True, participant=OuterRef("pk"))))
        .exclude(Exists(_open_invitations().filter(participant=OuterRef("pk"))))
        .order_by("code")
    )
