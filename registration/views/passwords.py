"""Pages on which a password is chosen: accepting an invitation, changing it and resetting it."""

from django.contrib import auth
from django.http import HttpResponse

from mms.core import lockout, web
from mms.core.actors import ACCOUNT_ROLES, Role
from mms.core.errors import refusal
from mms.core.text import Message, msg
from mms.core.views.account import try_again
from mms.core.web import fields
from registration.models import User
from registration.operations import invitations, passwords, users


def _typed_twice(name: str) -> dict[str, fields.Field]:
    first = fields.Password(msg("New password"), help=msg("At least 12 characters."))
    again = fields.Password(msg("The same again"))
    first.widget.attrs["autocomplete"] = again.widget.attrs["autocomplete"] = "new-password"
    return {name: first, "repeated": again}


def _agreed(password: str, repeated: str) -> str:
    if password != repeated:
        raise refusal(msg("The two passwords differ."), field="repeated")
    return password


class _Door(web.Page):
    roles = web.PUBLIC
    template = "core/sign_in.html"


class AcceptInvitation(_Door):
    title = msg("Your new account")

    def blocks(self) -> web.Blocks:
        offer = invitations.find(self.kwargs["secret"])
        whom = offer.participant.name if offer.participant else Role(offer.role).label
        yield web.Form(
            self.title,
            {"username": fields.Text(msg("User name"), max_length=150), **_typed_twice("password")},
            lambda username, password, repeated: invitations.accept(
                **self.kwargs, username=username, password=_agreed(password, repeated)
            ),
            help=msg("For {email}: {whom}", email=offer.email, whom=whom),
            button=msg("Create my account"),
            done=msg("Your account is ready. Sign in."),
            then=web.url("core:sign-in"),
        )


class ForgottenPassword(_Door):
    title = msg("Forgotten password")

    def blocks(self) -> web.Blocks:
        yield web.Form(
            self.title,
            {"email": fields.Text(msg("E-mail address"), max_length=users.MAX_EMAIL_LENGTH)},
            passwords.request_reset,
            button=msg("Send me a link"),
            done=msg("If an account has this address, a link is on its way."),
            then=web.url("core:sign-in"),
        )


class ResetPassword(_Door):
    title = msg("Choose a new password")

    def blocks(self) -> web.Blocks:
        yield web.Form(
            self.title,
            _typed_twice("new_password"),
            lambda new_password, repeated: passwords.reset(**self.kwargs, new_password=_agreed(new_password, repeated)),
            help=msg("For the user {username}.", username=passwords.find(**self.kwargs).username),
            done=msg("Your password was changed. Sign in."),
            then=web.url("core:sign-in"),
        )


class ChangePassword(web.Page):
    roles, title = ACCOUNT_ROLES, msg("Password")
    subtitle = msg("Changing it signs you out everywhere else.")

    def blocks(self) -> web.Blocks:
        asked = {"password": fields.Password(msg("Present password")), **_typed_twice("new_password")}
        yield web.Form(msg("Change my password"), asked, self._change)

    def _change(self, password: str, new_password: str, repeated: str) -> HttpResponse | Message:
        user, wrong = User.objects.get(username=self.actor.name), msg("The password is wrong.")
        if reason := lockout.attempt(self.request, user.username, lambda: user.check_password(password), wrong):
            return try_again(self.request, reason)
        changed = passwords.change(actor=self.actor, new_password=_agreed(new_password, repeated))
        auth.update_session_auth_hash(self.request, changed)
        return msg("Your password was changed.")
