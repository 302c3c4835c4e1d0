"""The people and programs that sign in."""

from collections.abc import Collection, Iterator

from django.contrib.auth import password_validation
from django.core.exceptions import ValidationError
from django.db import transaction

from mms.core import audit
from mms.core.actors import USER_ROLES, Actor, Duty, Role
from mms.core.errors import Problem, not_found, refusal, refuse_any
from mms.core.text import msg
from registration.models import User
from registration.operations import _periods
from registration.queries import register
from registration.rules import entries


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
    _periods.open_register(actor)
    user = User(username=username, email=email, role=role)
    refuse_any([*_check_user(username, role, participant, region), *_check_password(password, user)])
    if role is Role.PARTICIPANT:
        user.participant, user.duties = register.participant(participant), sorted(set(duties))
    user.region = register.region(region) if region else None
    user.set_password(password)
    user.save()
    audit.record(actor, "registration.create_user", username, user.participant_id, role=role, duties=user.duties)
    return user


@transaction.atomic
def set_active(*, actor: Actor, username: str, is_active: bool) -> User:
    """A user who is not active can neither sign in nor use a token."""
    _periods.open_register(actor)
    user = User.objects.filter(username=username).first()
    if user is None:
        raise not_found(msg("There is no user {username}.", username=username))
    if user.pk == actor.user_id:
        raise refusal(msg("You cannot lock yourself out. Ask another operator."))
    user.is_active = is_active
    user.save(update_fields=["is_active"])
    audit.record(actor, "registration.set_active", username, user.participant_id, is_active=is_active)
    return user


def _check_user(username: str, role: Role, participant: str, region: str) -> Iterator[Problem]:
    yield from entries.check_code(username, field="username", limit=150)
    if User.objects.filter(username__iexact=username).exists():
        yield Problem(msg("The user name {username} is taken.", username=username), place={"field": "username"})
    if role not in USER_ROLES:
        yield Problem(msg("No user has this role."), place={"field": "role"})
    if (role is Role.PARTICIPANT) != bool(participant):
        yield Problem(msg("A participant's user names its company, and no other does."), place={"field": "participant"})
    if region and role is not Role.METER_READER:
        yield Problem(msg("Only a meter reader has a region."), place={"field": "region"})


def _check_password(password: str | None, user: User) -> Iterator[Problem]:
    try:
        if password is not None:
            password_validation.validate_password(password, user)
    except ValidationError as error:
        yield from (Problem(msg("{reason}", reason=reason), place={"field": "password"}) for reason in error.messages)
