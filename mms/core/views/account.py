"""Signing in and out, and the language."""

from typing import Any

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.i18n import set_language

from mms.core import audit, clock, lockout, mail, second_factor, text, web
from mms.core.text import Message, msg
from mms.core.web import access, fields, navigation

_AWAITED = "awaiting_code"
_SECONDS_FOR_CODE = 300


def try_again(request: HttpRequest, reason: Message) -> HttpResponse:
    """Refuses without rolling back, so that a failed attempt stays counted."""
    messages.error(request, str(reason))
    return HttpResponseRedirect(request.get_full_path())


def code_field() -> fields.Text:
    code = fields.Text(msg("Code"), max_length=40)
    code.widget.attrs |= {"autocomplete": "one-time-code", "autocapitalize": "none"}
    return code


def _admit(request: HttpRequest, username: str) -> HttpResponse:
    auth.login(request, auth.get_user_model().objects.get(username=username))
    lockout.clear(username)
    audit.record(access.signed_in(request), "account.sign_in", username)
    mail.follow_browser(actor=access.signed_in(request), language=text.language())
    onward = request.GET.get("next", "")
    is_ours = onward.startswith("/") and url_has_allowed_host_and_scheme(onward, None)
    return HttpResponseRedirect(onward if is_ours else web.url("core:home"))


class SignIn(web.Page):
    roles = web.PUBLIC
    title = msg("Sign in")
    template = "core/sign_in.html"

    def blocks(self) -> web.Blocks:
        username, password = fields.Text(msg("User name"), max_length=150), fields.Password(msg("Password"))
        username.widget.attrs |= {"autocomplete": "username", "autocapitalize": "none", "autofocus": True}
        password.widget.attrs |= {"autocomplete": "current-password"}
        yield web.Form(self.title, {"username": username, "password": password}, self._sign_in, button=self.title)
        yield from navigation.strips("SIGN_IN_STRIPS", self.request)

    def _sign_in(self, username: str, password: str) -> HttpResponse:
        if reason := lockout.attempt(
            self.request,
            username,
            lambda: ModelBackend().authenticate(self.request, username, password),
            msg("The user name or the password is wrong."),
        ):
            return try_again(self.request, reason)
        user = auth.get_user_model().objects.get(username=username)
        if not second_factor.is_on(user.pk):
            return _admit(self.request, username)
        self.request.session.cycle_key()
        self.request.session[_AWAITED] = [user.pk, user.get_session_auth_hash(), clock.real_now().timestamp()]
        return HttpResponseRedirect(web.url("core:sign-in-code", next=self.request.GET.get("next")))


class SignInCode(web.Page):
    """The password was right, but nobody is signed in until the code is right too."""

    roles = web.PUBLIC
    title = msg("Second factor")
    template = "core/sign_in.html"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        user_id, state, since = request.session.get(_AWAITED, (0, "", 0))
        user = auth.get_user_model().objects.filter(pk=user_id, is_active=True).first()
        is_late = clock.real_now().timestamp() - since > _SECONDS_FOR_CODE
        if user is None or user.get_session_auth_hash() != state or is_late:
            return HttpResponseRedirect(web.url("core:sign-in"))
        self._user = user
        return super().dispatch(request, *args, **kwargs)

    def blocks(self) -> web.Blocks:
        code = code_field()
        code.widget.attrs["autofocus"] = True
        hint = msg("Type the code from your authenticator app, or one of your recovery codes.")
        yield web.Form(self.title, {"code": code}, self._check, button=msg("Sign in"), help=hint)

    def _check(self, code: str) -> HttpResponse:
        user, wrong = self._user, msg("The code is wrong, or has been used.")
        if reason := lockout.attempt(self.request, user.username, lambda: second_factor.spend(user.pk, code), wrong):
            return try_again(self.request, reason)
        del self.request.session[_AWAITED]
        return _admit(self.request, user.username)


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
        actor, language = access.actor_of(request), request.POST.get("language", "")
        if actor and language in text.LANGUAGES:
            mail.follow_browser(actor=actor, language=language)
        return set_language(request)
