"""API tokens. A token acts as its user; only its hash is stored."""

from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from knox.models import AuthToken

from mms.core import audit
from mms.core.actors import Actor
from mms.core.errors import not_found, refusal
from mms.core.text import msg

MAX_TOKENS = 20
MAX_DAYS = 366


def mine(*, actor: Actor) -> QuerySet[Any]:
    tokens: QuerySet[Any] = AuthToken.objects.filter(user_id=actor.user_id).order_by("-created")
    return tokens


@transaction.atomic
def create(*, actor: Actor, days: int) -> str:
    """The token itself, which cannot be read again."""
    if not 1 <= days <= MAX_DAYS:
        raise refusal(msg("A token lasts from 1 to {limit} days.", limit=MAX_DAYS), field="days")
    if mine(actor=actor).count() >= MAX_TOKENS:
        raise refusal(msg("You have {limit} tokens already. Revoke one first.", limit=MAX_TOKENS))
    user = AuthToken._meta.get_field("user").related_model.objects.get(pk=actor.user_id)
    row, secret = AuthToken.objects.create(user, timedelta(days=days))
    audit.record(actor, "tokens.create", row.token_key, days=days)
    return str(secret)


@transaction.atomic
def revoke(*, actor: Actor, key: str) -> None:
    """`key` is the token's first characters, as `mine` gives them."""
    if not mine(actor=actor).filter(token_key=key).delete()[0]:
        raise not_found(msg("You have no token that begins with {key}.", key=key[:20]))
    audit.record(actor, "tokens.revoke", key)
