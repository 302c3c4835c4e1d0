"""The people and programs that sign in."""

from collections.abc import Collection, Iterator

from django.contrib.auth import password_validation
from django.core.exceptions import ValidationError
from django.db import transaction

from mms.core import audit, lockout, locks, mail, second_factor, tokens
from mms.core.actors import ACCOUNT_ROLES, Actor, Duty, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import msg
from registration.models import User
from registration.queries import register
from registration.queries import users as queries
from registration.rules import entries

MAX_EMAIL_LENGTH = 254


@transaction.atomic
def create_user(
    *,
    actor: Actor,
    username: str,
    role: Role,
    password: str | None,
    email: str = "",
    participant: str = "",
    region: str = "",
    duties: Collection[Duty] = tuple(Duty),
) -> User:
    """A user without a password cannot sign in with one."""
    actor.require(Role.MARKET_OPERATOR)
    locks.hold("users")
    user = User(username=username, email=email, role=role)
    problems = [*check_username(username), *check_role(role, participant, region), *check_password(password, user)]
    refuse_any([*problems, *(check_email(email) if email else ())])
    if role is Role.PARTICIPANT:
        user.participant, user.duties = register.participant(participant), sorted(set(duties))
    user.region = register.region(region) if region else None
    user.set_password(password)
    user.save()
    audit.record(actor, "registration.create_user", username, user.participant_id, role=role, duties=user.duties)
    return user


@transaction.atomic
def change_user(
    *, actor: Actor, username: str, duties: Collection[Duty] | None = None, email: str | None = None
) -> User:
    """What is not given stays as it is. A user without duties can only read."""
    user = _administer(actor, username)
    if duties is not None:
        if duties and user.participant_id is None:
            raise refusal(msg("Only a participant's user has rights."), field="duties")
        if Duty.ADMINISTER not in duties:
            _step_down(user)
        user.duties = sorted(set(duties))
    if email is not None:
        refuse_any(check_email(email) if email else ())
        user.email = email
    user.save(update_fields=["duties", "email"])
    audit.record(actor, "registration.change_user", username, user.participant_id, duties=user.duties, email=user.email)
    return user


@transaction.atomic
def set_active(*, actor: Actor, username: str, is_active: bool) -> User:
    """Blocking ends the user's sessions and tokens for good."""
    user = _administer(actor, username)
    if not is_active:
        if user.pk == actor.user_id:
            raise refusal(msg("You cannot lock yourself out. Ask another administrator."))
        _step_down(user)
        _shut_out(user)
    user.is_active = is_active
    user.save(update_fields=["is_active"])
    audit.record(actor, "registration.set_active", username, user.participant_id, is_active=is_active)
    return user


@transaction.atomic
def unlock(*, actor: Actor, username: str) -> None:
    user = _administer(actor, username)
    lockout.clear(username)
    audit.record(actor, "registration.unlock_user", username, user.participant_id)


@transaction.atomic
def reset_second_factor(*, actor: Actor, username: str) -> None:
    """For a lost phone. Whoever has it may be signed in, so sessions and tokens end."""
    user = _administer(actor, username)
    if user.pk == actor.user_id:
        raise refusal(msg("You cannot reset your own second factor. Ask another administrator."))
    second_factor.remove(user.pk)
    _shut_out(user)
    audit.record(actor, "registration.reset_second_factor", username, user.participant_id)


def _administer(actor: Actor, username: str) -> User:
    """One change at a time, so that two administrators cannot each remove the other."""
    locks.hold("users")
    return queries.user(actor=actor, username=username)


def _step_down(user: User) -> None:
    """Somebody else must be left to administer, and what this user offered to others lapses."""
    if user.is_active and (Duty.ADMINISTER in user.duties or user.role == Role.MARKET_OPERATOR):
        peers = User.objects.filter(role=user.role, participant=user.participant, is_active=True).exclude(pk=user.pk)
        if not (peers.filter(duties__contains=[Duty.ADMINISTER]) if user.participant else peers).exists():
            raise refusal(msg("{username} is the last administrator. Appoint another first.", username=user.username))
    user.invitations.all().delete()


def _shut_out(user: User) -> None:
    user.end_sessions()
    tokens.revoke_all(user.pk)


def check_username(username: str) -> Iterator[Problem]:
    yield from entries.check_code(username, field="username", limit=150)
    if User.objects.filter(username__iexact=username).exists():
        yield Problem(msg("The user name {username} is taken.", username=username), place={"field": "username"})


def check_role(role: Role, participant: str, region: str) -> Iterator[Problem]:
    if role not in ACCOUNT_ROLES:
        yield Problem(msg("No user has this role."), place={"field": "role"})
    if (role is Role.PARTICIPANT) != bool(participant):
        yield Problem(msg("A participant's user names its company, and no other does."), place={"field": "participant"})
    if region and role is not Role.METER_READER:
        yield Problem(msg("Only a meter reader has a region."), place={"field": "region"})


def check_email(email: str) -> Iterator[Problem]:
    if not mail.is_address(email):
        yield Problem(msg("This is not an e-mail address."), place={"field": "email"})


def check_password(password: str | None, user: User, field: str = "password") -> Iterator[Problem]:
    try:
        if password is not None:
            password_validation.validate_password(password, user)
    except ValidationError as error:
        yield from (Problem(msg("{reason}", reason=reason), place={"field": field}) for reason in error.messages)
