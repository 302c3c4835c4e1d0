"""A user's own second factor and API tokens."""

from base64 import b32encode
from secrets import token_hex

import segno
from django.contrib import auth
from django.http import HttpResponse

from mms.core import lockout, second_factor, tokens, web
from mms.core.actors import ACCOUNT_ROLES
from mms.core.text import Message, msg
from mms.core.views.account import code_field, try_again
from mms.core.web import Column, fields

_PROPOSED_KEY = "proposed_second_factor"


class SecondFactor(web.Page):
    roles, title = ACCOUNT_ROLES, msg("Second factor")
    subtitle = msg("A code from your phone, asked for after your password.")
    before_second_factor = True

    def blocks(self) -> web.Blocks:
        return self._upkeep() if second_factor.is_on(self.actor.user_id) else self._set_up()

    def _set_up(self) -> web.Blocks:
        if second_factor.is_required(self.actor):
            yield web.Note(msg("An operator must set up a second factor first."), "warn")
        device = second_factor.proposed(
            actor=self.actor, key=self.request.session.setdefault(_PROPOSED_KEY, token_hex(20))
        )
        image = segno.make(device.config_url, micro=False).svg_data_uri(scale=4, light="#fff")
        scan = web.Partial("core/second_factor.html", {"image": image, "key": b32encode(device.bin_key).decode()})
        asked = {"code": code_field(), "password": fields.Password(msg("Your password"))}
        yield web.Row(
            web.Card(msg("1. Scan this with an authenticator app"), scan),
            web.Form(msg("2. Type the code that it shows"), asked, self._turn_on, button=msg("Turn on")),
        )

    def _upkeep(self) -> web.Blocks:
        left = second_factor.recovery_codes_left(actor=self.actor)
        yield web.Note(msg("Your second factor is on. Recovery codes left: {count}.", count=left))
        renew = web.Form(msg("New recovery codes"), {"code": code_field()}, self._renew, button=msg("Replace my codes"))
        off = web.Form(msg("Do without it"), {"code": code_field()}, self._turn_off, button=msg("Turn off"))
        yield web.Row(renew, None if second_factor.is_required(self.actor) else off)

    def _turn_on(self, code: str, password: str) -> HttpResponse:
        user, wrong = auth.get_user_model().objects.get(username=self.actor.name), msg("The password is wrong.")
        if reason := lockout.attempt(self.request, user.username, lambda: user.check_password(password), wrong):
            return try_again(self.request, reason)
        codes = second_factor.turn_on(actor=self.actor, key=self.request.session[_PROPOSED_KEY], code=code)
        del self.request.session[_PROPOSED_KEY]
        user.refresh_from_db()
        auth.update_session_auth_hash(self.request, user)
        return self._show_once(codes)

    def _renew(self, code: str) -> HttpResponse:
        return self._refused(code) or self._show_once(second_factor.renew_recovery_codes(actor=self.actor))

    def _turn_off(self, code: str) -> HttpResponse | Message:
        if refused := self._refused(code):
            return refused
        second_factor.turn_off(actor=self.actor)
        return msg("Your second factor is off.")

    def _refused(self, code: str) -> HttpResponse | None:
        actor, wrong = self.actor, msg("The code is wrong, or has been used.")
        reason = lockout.attempt(self.request, actor.name, lambda: second_factor.spend(actor.user_id, code), wrong)
        return try_again(self.request, reason) if reason else None

    def _show_once(self, codes: list[str]) -> HttpResponse:
        return self.show(
            [web.Card(msg("Your recovery codes"), web.Partial("core/recovery_codes.html", {"codes": codes}))]
        )


class Tokens(web.Page):
    roles = ACCOUNT_ROLES
    title = msg("API tokens")
    subtitle = msg("A program that sends your token acts as you, as far as the token's scopes allow.")

    def blocks(self) -> web.Blocks:
        asked: dict[str, fields.Field] = {
            "name": fields.Text(msg("Name"), max_length=tokens.MAX_NAME_LENGTH),
            "days": fields.Whole(msg("Days of validity"), initial=90),
        }
        if offered := {scope: scope.label for scope in tokens.writing_scopes(self.actor)}:
            asked["scopes"] = fields.Choices(msg("Scopes beyond reading"), offered, required=False)
        yield web.Form(msg("New token"), asked, self._create, button=msg("Create a token"))
        revoke = web.RowAction(
            msg("Revoke"),
            lambda token: tokens.revoke(actor=self.actor, key=token.token_key),
            confirm=msg("Programs that use this token will be refused from now on."),
            done=msg("The token was revoked."),
            tone="bad",
        )
        columns = [
            Column("terms.name", msg("Name")),
            Column(lambda token: ", ".join(str(scope.label) for scope in tokens.scopes_of(token)), msg("Scopes")),
            Column("token_key", msg("Begins with")),
            Column("created", msg("Created")),
            Column("expiry", msg("Expires")),
        ]
        mine, empty = tokens.mine(actor=self.actor), msg("You have no tokens. A program needs one to call the API.")
        yield web.Table(msg("My tokens"), mine, columns, actions=[revoke], key="token_key", empty=empty)

    def _create(self, name: str, days: int, scopes: list[tokens.Scope] | None = None) -> HttpResponse:
        """The token is shown in this answer alone: a message or a session would store it."""
        secret = tokens.create(actor=self.actor, name=name, scopes=scopes or (), days=days)
        return self.show([web.Card(msg("Your new token"), web.Partial("core/token.html", {"secret": secret}))])
