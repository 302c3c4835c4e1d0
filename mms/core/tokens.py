"""API tokens. A token acts as its user, within its scopes; only its hash is stored."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import timedelta
from enum import StrEnum
from typing import Any

from django.contrib.auth import get_user_model
from django.db import transaction
from django.db.models import QuerySet
from knox.models import AuthToken

from mms.core import audit, clock, locks, second_factor
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Forbidden, Problem, not_found, refuse_any
from mms.core.models import TokenTerms
from mms.core.text import Message, msg

MAX_TOKENS = 20
MAX_DAYS = 366
MAX_NAME_LENGTH = 60


class Scope(StrEnum):
    READ = "read"
    TRADE = Duty.TRADE.value
    FINANCE = Duty.FINANCE.value
    ADMINISTER = Duty.ADMINISTER.value
    OPERATE = "operate"

    @property
    def label(self) -> Message:
        return _LABELS[self]


_LABELS = {
    Scope.READ: msg("Read"),
    Scope.TRADE: msg("Trade"),
    Scope.FINANCE: msg("Finance"),
    Scope.ADMINISTER: msg("Administer"),
    Scope.OPERATE: msg("Operate"),
}


def writing_scopes(actor: Actor) -> list[Scope]:
    """What this user can give a token beyond reading."""
    return [Scope(duty) for duty in sorted(actor.duties)] if actor.role is Role.PARTICIPANT else [Scope.OPERATE]


def scopes_of(token: AuthToken) -> list[Scope]:
    return [Scope(scope) for scope in token.terms.scopes]


def narrow(actor: Actor, token: AuthToken) -> Actor:
    """The user with only those of today's duties that the token has too."""
    return replace(actor, duties=frozenset(duty for duty in actor.duties if duty in token.terms.scopes))


def require_writing(token: AuthToken) -> None:
    if not set(scopes_of(token)) & set(writing_scopes(token.user.actor)):
        raise Forbidden(Problem(msg("This token may only read.")))


def mine(*, actor: Actor) -> QuerySet[Any]:
    tokens: QuerySet[Any] = AuthToken.objects.filter(user_id=actor.user_id, expiry__gt=clock.real_now())
    return tokens.select_related("terms").order_by("-created")


@transaction.atomic
def create(*, actor: Actor, name: str, scopes: Collection[Scope], days: int) -> str:
    """The token itself, which cannot be read again. Every token may read."""
    second_factor.require(actor)
    locks.hold(f"tokens:{actor.user_id}")
    refuse_any(_check(actor, name, scopes, days))
    row, secret = AuthToken.objects.create(get_user_model().objects.get(pk=actor.user_id or 0), timedelta(days=days))
    granted = [scope for scope in Scope if scope is Scope.READ or scope in scopes]
    TokenTerms.objects.create(token=row, name=name, scopes=granted)
    audit.record(actor, "tokens.create", row.token_key, name=name, scopes=granted, days=days)
    return str(secret)


@transaction.atomic
def revoke(*, actor: Actor, key: str, using: AuthToken | None = None) -> None:
    """`key` is the token's first characters, as `mine` gives them. `using` is the token that asks, if one does."""
    if (token := mine(actor=actor).filter(token_key=key).first()) is None:
        raise not_found(msg("You have no token that begins with {key}.", key=key[:20]))
    if using is not None and not set(scopes_of(token)) <= set(scopes_of(using)):
        raise Forbidden(Problem(msg("A token cannot revoke one that may do more than itself.")))
    token.delete()
    audit.record(actor, "tokens.revoke", key)


def revoke_all(user_id: int) -> None:
    AuthToken.objects.filter(user_id=user_id).delete()


def _check(actor: Actor, name: str, scopes: Collection[Scope], days: int) -> Iterator[Problem]:
    if not 1 <= len(name.strip()) <= len(name) <= MAX_NAME_LENGTH:
        yield Problem(msg("A name has 1 to {limit} characters.", limit=MAX_NAME_LENGTH), place={"field": "name"})
    if not set(scopes) <= {Scope.READ, *writing_scopes(actor)}:
        yield Problem(msg("A token cannot do more than you can."), place={"field": "scopes"})
    if not 1 <= days <= MAX_DAYS:
        yield Problem(msg("A token lasts from 1 to {limit} days.", limit=MAX_DAYS), place={"field": "days"})
    if mine(actor=actor).count() >= MAX_TOKENS:
        yield Problem(msg("You have {limit} tokens already. Revoke one first.", limit=MAX_TOKENS))
