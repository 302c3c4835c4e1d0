"""Users and invitations, for those who administer them."""

from functools import partial

from mms.core import lockout, second_factor, text, web
from mms.core.actors import ACCOUNT_ROLES, Duty, Role
from mms.core.text import msg
from mms.core.web import Column, fields
from registration.models import Invitation, User
from registration.operations import invitations, users
from registration.queries import users as queries
from registration.views import _parts

_ROLES = {role: role.label for role in ACCOUNT_ROLES}
_LANGUAGES = {"tr": "Türkçe", "en": "English"}


def _rights(holder: User | Invitation) -> str:
    named = ", ".join(str(Duty(duty).label) for duty in holder.duties)
    return named or (str(msg("Read-only")) if holder.participant_id else "")


def _duties_field() -> fields.Field:
    hint = msg("A participant's user with none of these can only read.")
    return fields.Choices(msg("Rights"), Duty, required=False, help=hint)


def _email_field(*, required: bool = True) -> fields.Field:
    return fields.Text(msg("E-mail address"), max_length=users.MAX_EMAIL_LENGTH, required=required)


class Users(web.Page):
    roles, title = queries.ADMINISTRATORS, msg("Users")

    def blocks(self) -> web.Blocks:
        actor, is_operator = self.actor, self.actor.role is Role.MARKET_OPERATOR
        if not is_operator and Duty.ADMINISTER not in actor.duties:
            yield web.Note(msg("Your company's administrator invites users and gives them their rights."))
            return
        locked, guarded = lockout.locked_names(), second_factor.user_ids()
        whose = [
            Column("role", msg("Role"), choices=_ROLES),
            Column("participant.code", msg("Participant"), search=True),
        ]
        shared = [
            Column("email", msg("E-mail address")),
            *(whose if is_operator else ()),
            Column(_rights, msg("Rights")),
        ]
        placing: dict[str, fields.Field] = {}
        if is_operator:
            placing = {
                "role": fields.Choice(msg("Role"), _ROLES),
                "participant": _parts.participant_choice(msg("Participant"), required=False),
                "region": _parts.region_choice(),
            }
        hint = msg("Choose a participant only for its own users, and a region only for a meter reader.")
        language = fields.Choice(msg("Language of the e-mail"), _LANGUAGES, initial=text.language())
        yield web.Form(
            msg("Invite a user"),
            {"email": _email_field(), **placing, "language": language, "duties": _duties_field()},
            partial(invitations.invite, actor=actor),
            initial=self._asked_for(),
            help=hint if is_operator else "",
            button=msg("Send the invitation"),
            done=msg("The invitation is on its way."),
        )
        yield web.Table(
            msg("Users"),
            queries.users(actor=actor),
            [
                Column("username", msg("User name"), link=lambda user: web.url("registration:user", user.username)),
                *shared,
                Column(lambda user: user.pk in guarded, msg("Second factor")),
                Column(lambda user: user.username in locked, msg("Locked out")),
                Column("is_active", msg("Active")),
            ],
        )
        yield web.Table(
            msg("Invitations"),
            queries.invitations(actor=actor),
            [*shared, Column("expires_at", msg("Expires"))],
            actions=[
                web.RowAction(msg("Withdraw"), lambda row: invitations.withdraw(actor=actor, invitation_id=row.pk))
            ],
            empty=msg("No invitation waits for an answer."),
        )
        if is_operator:
            named = {"username": fields.Text(msg("User name")), "password": fields.Password(msg("Password"))}
            yield web.Form(
                msg("Create a user without an invitation"),
                {**named, **placing, "duties": _duties_field()},
                partial(users.create_user, actor=actor),
                button=msg("Create"),
                folded=True,
            )

    def _asked_for(self) -> dict[str, object]:
        """A link can say whom to invite. A company's first user gets every right, to hand them on."""
        if company := self.request.GET.get("participant"):
            return {"role": Role.PARTICIPANT, "participant": company, "duties": list(Duty)}
        return {"role": self.request.GET.get("role")}


class OneUser(web.Page):
    roles, title = queries.ADMINISTRATORS, msg("User")

    def blocks(self) -> web.Blocks:
        actor, username = self.actor, self.kwargs["username"]
        user = queries.user(actor=actor, username=username)
        is_locked, is_guarded = username in lockout.locked_names(), second_factor.is_on(user.pk)
        yield web.Facts(
            username,
            [
                (msg("Role"), Role(user.role).label),
                *([(msg("Participant"), user.participant.name)] if user.participant else []),
                *([(msg("Region"), user.region.name)] if user.region else []),
                (msg("Active"), user.is_active),
                (msg("Second factor"), is_guarded),
                (msg("Locked out"), is_locked),
                (msg("Last signed in"), user.last_login),
            ],
        )
        toggle = web.Action(
            msg("Block") if user.is_active else msg("Unblock"),
            partial(users.set_active, actor=actor, username=username, is_active=not user.is_active),
            confirm=msg("This user's sessions and API tokens will end.") if user.is_active else "",
        )
        unlock = web.Action(msg("Unlock"), partial(users.unlock, actor=actor, username=username))
        reset = web.Action(
            msg("Reset the second factor"),
            partial(users.reset_second_factor, actor=actor, username=username),
            confirm=msg("Be sure who is asking: the password alone will sign this user in."),
        )
        if user.pk != actor.user_id:
            yield web.Buttons(toggle, unlock if is_locked else None, reset if is_guarded else None)
        yield web.Form(
            msg("Change this user"),
            {"email": _email_field(required=False), **({"duties": _duties_field()} if user.participant else {})},
            partial(users.change_user, actor=actor, username=username),
            initial={"email": user.email, "duties": user.duties},
            then=web.url("registration:users"),
        )
