"""Users and invitations."""

from typing import Any

from django.db.models import QuerySet
from rest_framework.fields import ListField

from mms.core import api
from mms.core.actors import Duty, Role
from registration.models import Invitation, User
from registration.operations import invitations, users
from registration.queries import users as queries


class _Placed(api.Shape):
    participant = api.Text(required=False, allow_null=True)
    region = api.Text(required=False, allow_null=True)
    duties = ListField(child=api.Choice(Duty), required=False)


class Account(_Placed):
    username = api.Text()
    email = api.Text(required=False, allow_blank=True)
    role = api.Choice(Role)
    is_active = api.Flag(read_only=True)


class NewAccount(Account):
    password = api.Text(trim_whitespace=False)


class AccountChange(api.Shape):
    email = api.Text(required=False, allow_blank=True)
    duties = ListField(child=api.Choice(Duty), required=False, help_text="An empty list makes the user read-only.")
    is_active = api.Flag(required=False)


class InvitationShape(_Placed):
    id = api.Whole(read_only=True)
    email = api.Text()
    role = api.Choice(Role, required=False)
    language = api.Text(required=False, write_only=True, help_text="Of the e-mail: `tr` or `en`.")
    expires_at = api.Instant(read_only=True)


class _Administration(api.Endpoint):
    roles = queries.ADMINISTRATORS


class Users(_Administration):
    @api.handles(returns=Account, paged=True)
    def get(self) -> QuerySet[User]:
        """List the users that you administer."""
        return queries.users(actor=self.actor)

    @api.handles(body=NewAccount, returns=Account, status=201)
    def post(self, **values: Any) -> User:
        """Create a user without an invitation, as the market operator."""
        return users.create_user(actor=self.actor, **values)


class OneUser(_Administration):
    @api.handles(body=AccountChange, returns=Account)
    def patch(self, username: str, is_active: bool | None = None, **changes: Any) -> User:
        """Change, block or unblock a user."""
        if changes:
            users.change_user(actor=self.actor, username=username, **changes)
        if is_active is not None:
            users.set_active(actor=self.actor, username=username, is_active=is_active)
        return queries.user(actor=self.actor, username=username)


class Unlock(_Administration):
    @api.handles()
    def post(self, username: str) -> None:
        """Unlock a user after failed sign-ins."""
        users.unlock(actor=self.actor, username=username)


class SecondFactor(_Administration):
    @api.handles()
    def delete(self, username: str) -> None:
        """Reset a user's second factor."""
        users.reset_second_factor(actor=self.actor, username=username)


class Invitations(_Administration):
    @api.handles(returns=InvitationShape, paged=True)
    def get(self) -> QuerySet[Invitation]:
        """List the invitations that have not been accepted."""
        return queries.invitations(actor=self.actor)

    @api.handles(body=InvitationShape, returns=InvitationShape, status=201)
    def post(self, **values: Any) -> Invitation:
        """Invite a user by e-mail."""
        return invitations.invite(
            actor=self.actor, **{key: value for key, value in values.items() if value is not None}
        )


class OneInvitation(_Administration):
    @api.handles()
    def delete(self, invitation_id: int) -> None:
        """Withdraw an invitation."""
        invitations.withdraw(actor=self.actor, invitation_id=invitation_id)
