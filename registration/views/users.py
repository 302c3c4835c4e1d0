"""Users."""

from functools import partial

from mms.core import web
from mms.core.actors import USER_ROLES, Duty, Role
from mms.core.text import msg
from mms.core.web import Column, fields
from registration.operations import users
from registration.queries import directory
from registration.views import _parts

ROLES = {role: role.label for role in USER_ROLES}


class Users(web.Page):
    roles, title = (Role.MARKET_OPERATOR,), msg("Users")

    def blocks(self) -> web.Blocks:
        set_active = partial(users.set_active, actor=self.actor)
        yield web.Table(
            msg("Users"),
            directory.users(actor=self.actor),
            [
                Column("username", msg("User name"), search=True),
                Column("role", msg("Role"), choices=ROLES),
                Column("participant.code", msg("Participant"), search=True),
                Column(lambda user: ", ".join(str(Duty(duty).label) for duty in user.duties), msg("Rights")),
                Column("region.name", msg("Region")),
                Column("is_active", msg("Active")),
            ],
            actions=[
                web.RowAction(
                    msg("Block"),
                    lambda user: set_active(username=user.username, is_active=False),
                    when=lambda user: user.is_active,
                ),
                web.RowAction(
                    msg("Unblock"),
                    lambda user: set_active(username=user.username, is_active=True),
                    when=lambda user: not user.is_active,
                ),
            ],
        )
        yield web.Form(
            msg("New user"),
            {
                "username": fields.Text(msg("User name")),
                "password": fields.Password(msg("Password")),
                "role": fields.Choice(msg("Role"), ROLES),
                "participant": _parts.participant_choice(msg("Participant"), required=False),
                "duties": fields.Choices(msg("A participant's user may"), Duty, required=False, initial=list(Duty)),
                "region": _parts.region_choice(),
            },
            submit=partial(users.create_user, actor=self.actor),
            button=msg("Create"),
        )
