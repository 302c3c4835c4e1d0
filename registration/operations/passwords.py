"""Changing a password, and resetting a forgotten one. Either ends the user's other sessions."""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.urls import reverse

from mms.core import audit, clock, lockout, locks, mail, second_factor
from mms.core.actors import Actor
from mms.core.errors import not_found, refuse_any
from mms.core.models import MailChoice
from mms.core.text import msg
from registration.models import User
from registration.operations import users

_BETWEEN_MAILS = timedelta(minutes=5)


@transaction.atomic
def change(*, actor: Actor, new_password: str) -> User:
    """The door has asked for the present password."""
    return _store(User.objects.get(username=actor.name), new_password, "account.change_password")


@transaction.atomic
def request_reset(*, email: str) -> None:
    """Returns alike whether or not the address is known. The mail is in the user's chosen language, if there is one."""
    refuse_any(users.check_email(email))
    now = clock.real_now()
    owners = User.objects.select_for_update().filter(email__iexact=email, is_active=True)
    for user in owners.exclude(reset_sent_at__gt=now - _BETWEEN_MAILS):
        user.reset_sent_at = now
        user.save(update_fields=["reset_sent_at"])
        body = msg(
            "Somebody asked to reset the password of {username}. If it was not you, do nothing. "
            "This link works once, within {minutes} minutes.",
            username=user.username,
            minutes=settings.PASSWORD_RESET_TIMEOUT // 60,
        )
        link = reverse("registration:reset-password", args=[user.pk, default_token_generator.make_token(user)])
        choice = MailChoice.objects.filter(user=user, follows_browser=False)
        chosen = choice.values_list("language", flat=True).first()
        mail.to_address(user.email, msg("Reset your MMS password"), body, link=link, language=chosen or "")


def find(user_id: int, secret: str) -> User:
    user = User.objects.filter(pk=user_id, is_active=True).first()
    if user is None or not default_token_generator.check_token(user, secret):
        raise not_found(msg("This link has expired or was used. Ask for a new one."))
    return user


@transaction.atomic
def reset(*, user_id: int, secret: str, new_password: str) -> None:
    locks.hold(f"password:{user_id}")
    user = _store(find(user_id, secret), new_password, "account.reset_password")
    if not second_factor.is_on(user.pk):  # Or a mailbox would buy ever more guesses at the code.
        lockout.clear(user.username)


def _store(user: User, password: str, action: str) -> User:
    refuse_any(users.check_password(password, user, "new_password"))
    user.set_password(password)
    user.save(update_fields=["password"])
    audit.record(user.actor, action, user.username)
    return user
