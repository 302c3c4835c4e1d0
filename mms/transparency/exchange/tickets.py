"""Tickets stand for an API token, which is looked up again at every call. Only their hashes are kept."""

import secrets
from hashlib import sha256

from django.core.cache import cache
from knox.auth import TokenAuthentication
from knox.models import AuthToken
from rest_framework.exceptions import AuthenticationFailed

from mms.core import clock
from mms.core.text import msg

GRANTING_SECONDS = 2 * 60 * 60
SERVICE_SECONDS = 30


def sign_in(*, username: str, password: str) -> str:
    """A ticket-granting ticket (TGT). The password is an API token, so that this is no way round the second factor."""
    try:
        user, token = TokenAuthentication().authenticate_credentials(password.encode("ascii", "replace"))
    except AuthenticationFailed:
        user = token = None
    if user is None or user.get_username() != username:
        raise AuthenticationFailed(str(msg("Give your user name, and one of your API tokens as the password.")))
    return _issue("TGT", token, GRANTING_SECONDS)


def for_one_call(granting_ticket: str) -> str:
    return _issue("ST", token_of(granting_ticket), SERVICE_SECONDS)


def token_of(granting_ticket: str) -> AuthToken:
    return _standing(cache.get(_key("TGT", granting_ticket)))


def spend(service_ticket: str) -> AuthToken:
    """Of two calls with one ticket, only the one that deletes it gets through."""
    key = _key("ST", service_ticket)
    digest = cache.get(key)
    return _standing(digest if cache.delete(key) else None)


def _issue(kind: str, token: AuthToken, seconds: int) -> str:
    ticket = f"{kind}-{secrets.token_hex(32)}"
    cache.set(_key(kind, ticket), token.digest, seconds)
    return ticket


def _key(kind: str, ticket: str) -> str:
    return f"exchange:{kind}:{sha256(ticket.encode(errors='replace')).hexdigest()}"


def _standing(digest: str | None) -> AuthToken:
    standing = AuthToken.objects.filter(expiry__gt=clock.real_now(), user__is_active=True)
    if digest and (token := standing.select_related("user", "terms").filter(digest=digest).first()):
        return token
    raise AuthenticationFailed(str(msg("The ticket is missing, used or expired, or its API token no longer holds.")))
