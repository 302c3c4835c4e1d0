"""Accounts offered by e-mail. Whoever follows the link chooses the user name and the password."""

from collections.abc import Collection
from datetime import timedelta
from secrets import token_urlsafe

from django.db import transaction
from django.urls import reverse

from mms.core import audit, clock, locks, mail, text
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Forbidden, Problem, not_found, refusal, refuse_any
from mms.core.models import MailChoice
from mms.core.text import msg
from registration.models import Invitation, Participant, User
from registration.operations import users
from registration.queries import applications, register
from registration.queries import users as queries

VALID_DAYS = 7
MAX_OPEN = 50


@transaction.atomic
def invite(
    *,
    actor: Actor,
    email: str,
    role: Role = Role.PARTICIPANT,
    participant: str = "",
    region: str = "",
    duties: Collection[Duty] = (),
    language: str = "",
) -> Invitation:
    """Replaces an earlier invitation of this address to the same company or role.

    It is written in `language`, or else in the inviter's.
    """
    locks.hold("users")
    known = queries.invitations(actor=actor)
    if actor.role is Role.PARTICIPANT:
        own = Participant.objects.get(pk=actor.require_participant()).code
        if role is not Role.PARTICIPANT or participant not in ("", own):
            raise Forbidden(Problem(msg("You can invite users to your own company only.")))
        participant = own
    refuse_any([*users.check_email(email), *users.check_role(role, participant, region)])
    if language not in ("", *text.LANGUAGES):
        raise refusal(msg("“{text}” is not one of the choices.", text=language[:30]), field="language")
    company = register.participant(participant) if participant else None
    alike = known.filter(role=role, participant=company)
    alike.filter(email__iexact=email).delete()
    if alike.count() >= MAX_OPEN:
        raise refusal(msg("There are {limit} invitations already. Withdraw one first.", limit=MAX_OPEN))
    secret = token_urlsafe(32)
    invitation = Invitation.objects.create(
        email=email,
        role=role,
        participant=company,
        region=register.region(region) if region else None,
        duties=sorted(set(duties)) if company else [],
        digest=applications.digest(secret),
        invited_by_id=actor.user_id,
        expires_at=clock.real_now() + timedelta(days=VALID_DAYS),
    )
    audit.record(actor, "registration.invite", email, invitation.participant_id, role=role, duties=invitation.duties)
    body = msg(
        "{inviter} invites you to an account for {whom}. This link works once, within {days} days.",
        inviter=actor.name,
        whom=company.name if company else role.label,
        days=VALID_DAYS,
    )
    link = reverse("registration:invitation", args=[secret])
    mail.to_address(email, msg("Your invitation to MMS"), body, link=link, language=language)
    return invitation


@transaction.atomic
def withdraw(*, actor: Actor, invitation_id: int) -> None:
    locks.hold("users")
    if (invitation := queries.invitations(actor=actor).filter(pk=invitation_id).first()) is None:
        raise not_found(msg("There is no invitation {number}.", number=invitation_id))
    invitation.delete()
    audit.record(actor, "registration.withdraw_invitation", invitation.email, invitation.participant_id)


def find(secret: str) -> Invitation:
    if invitation := Invitation.objects.filter(
        digest=applications.digest(secret), expires_at__gt=clock.real_now()
    ).first():
        return invitation
    raise not_found(msg("This invitation has expired, or was used or withdrawn. Ask for a new one."))


@transaction.atomic
def accept(*, secret: str, username: str, password: str) -> User:
    """The new user gets e-mail in the language in which they accept."""
    locks.hold("users")
    offer = find(secret)
    user = User(username=username, email=offer.email, role=offer.role, duties=offer.duties)
    user.participant_id, user.region_id = offer.participant_id, offer.region_id
    refuse_any([*users.check_username(username), *users.check_password(password, user)])
    user.set_password(password)
    user.save()
    MailChoice.objects.create(user=user, language=text.language())
    offer.delete()
    audit.record(user.actor, "registration.accept_invitation", username, email=user.email, duties=user.duties)
    return user
