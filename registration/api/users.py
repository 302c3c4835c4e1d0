"""Users."""

from typing import Any

from django.db.models import QuerySet
from rest_framework.fields import ListField

from mms.core import api
from mms.core.actors import Duty, Role
from registration.models import User
from registration.operations import users
from registration.queries import directory


class Account(api.Shape):
    username = api.Text()
    role = api.Choice(Role)
    participant = api.Text(required=False, allow_null=True)
    region = api.Text(required=False, allow_null=True)
    duties = ListField(child=api.Choice(Duty), required=False)
    is_active = api.Flag(read_only=True)


class NewAccount(Account):
    password = api.Text(trim_whitespace=False)


class Activation(api.Shape):
    is_active = api.Flag()


class Users(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(returns=Account, paged=True)
    def get(self) -> QuerySet[User]:
        """List the users."""
        return directory.users(actor=self.actor)

    @api.handles(body=NewAccount, returns=Account, status=201)
    def post(self, **values: Any) -> User:
        """Create a user."""
        return users.create_user(actor=self.actor, **values)


class OneUser(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=Activation, returns=Account)
    def patch(self, username: str, is_active: bool) -> User:
        """Block or unblock a user."""
        return users.set_active(actor=self.actor, username=username, is_active=is_active)
