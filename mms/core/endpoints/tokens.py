"""The caller's API tokens."""

from typing import Any

from django.db.models import QuerySet
from rest_framework.fields import ListField

from mms.core import api, tokens
from mms.core.actors import ACCOUNT_ROLES


class TokenShape(api.Shape):
    key = api.Text(source="token_key", help_text="The token's first characters.")
    name = api.Text(source="terms.name")
    scopes = ListField(child=api.Choice(tokens.Scope), source="terms.scopes")
    created_at = api.Instant(source="created")
    expires_at = api.Instant(source="expiry")


class Tokens(api.Endpoint):
    roles = ACCOUNT_ROLES

    @api.handles(returns=TokenShape, many=True)
    def get(self) -> QuerySet[Any]:
        """List your tokens."""
        return tokens.mine(actor=self.actor)


class OneToken(api.Endpoint):
    roles = ACCOUNT_ROLES
    open_to_reading_tokens = True

    @api.handles()
    def delete(self, key: str) -> None:
        """Revoke one of your tokens."""
        tokens.revoke(actor=self.actor, key=key, using=self.request.auth)
