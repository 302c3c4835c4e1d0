"""Signing in and out, the language, and API tokens."""

from typing import Any

from django.conf import settings
from django.contrib import auth
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.i18n import set_language

from mms.core import audit, tokens, web
from mms.core.actors import USER_ROLES
from mms.core.errors import refusal
from mms.core.text import msg
from mms.core.web import Column, access, fields, navigation


class SignIn(web.Page):
    roles = web.PUBLIC
    title = msg("Sign in")
    template = "core/sign_in.html"

    def blocks(self) -> web.Blocks:
        username, password = fields.Text(msg("User name")), fields.Password(msg("Password"))
        username.widget.attrs |= {"autocomplete": "username", "autocapitalize": "none", "autofocus": True}
        password.widget.attrs |= {"autocomplete": "current-password"}
        yield web.Form(self.title, {"username": username, "password": password}, self._sign_in, button=self.title)
        yield from navigation.strips("SIGN_IN_STRIPS", self.request)

    def _sign_in(self, username: str, password: str) -> HttpResponse:
        user = auth.authenticate(self.request, username=username, password=password)
        if user is None:
            raise refusal(msg("The user name or the password is wrong."))
        auth.login(self.request, user)
        audit.record(access.signed_in(self.request), "account.sign_in", username)
        onward = self.request.GET.get("next", "")
        is_ours = onward.startswith("/") and url_has_allowed_host_and_scheme(onward, None)
        return HttpResponseRedirect(onward if is_ours else web.url("core:home"))


class SignOut(web.Page):
    roles = web.PUBLIC
    http_method_names = ["post"]

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        auth.logout(request)
        return HttpResponseRedirect(web.url(settings.LOGIN_URL))


class Language(web.Page):
    roles = web.PUBLIC
    http_method_names = ["post"]

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return set_language(request)


class Tokens(web.Page):
    roles = USER_ROLES
    title = msg("API tokens")
    subtitle = msg("A program that sends your token acts as you, with your rights.")

    def blocks(self) -> web.Blocks:
        days = fields.Whole(msg("Days of validity"), initial=90)
        yield web.Form(msg("New token"), {"days": days}, self._create, button=msg("Create a token"))
        revoke = web.RowAction(
            msg("Revoke"),
            lambda token: tokens.revoke(actor=self.actor, key=token.token_key),
            confirm=msg("Programs that use this token will be refused from now on."),
            done=msg("The token was revoked."),
            tone="bad",
        )
        columns = [
            Column("token_key", msg("Begins with")),
            Column("created", msg("Created")),
            Column("expiry", msg("Expires")),
        ]
        yield web.Table(msg("My tokens"), tokens.mine(actor=self.actor), columns, actions=[revoke], key="token_key")

    def _create(self, days: int) -> HttpResponse:
        """The token is shown in this answer alone: a message or a session would store it."""
        secret = tokens.create(actor=self.actor, days=days)
        return self.show([web.Card(msg("Your new token"), web.Partial("core/token.html", {"secret": secret}))])
