"""What the register's pages share."""

from collections.abc import Callable
from typing import Any

from mms.core import calendar, clock, web
from mms.core.actors import Duty, Role
from mms.core.quantities import FACTOR_PLACES
from mms.core.text import Message, msg
from mms.core.web import Column, fields
from registration.queries import directory

CODE_HINT = msg("Short and permanent: the letters A to Z and digits, without spaces.")
PERIOD = [Column("valid_from", msg("Valid from")), Column("valid_to", msg("Ends on"))]
LOSSES = [
    Column("transformer_loss_e8", msg("Transformer loss (TKK)"), "factor"),
    Column("line_loss_e8", msg("Line loss (HKK)"), "factor"),
]


class RegisterPage(web.Page):
    @property
    def may_edit(self) -> bool:
        return self.actor.role is Role.MARKET_OPERATOR

    @property
    def may_apply(self) -> bool:
        return self.actor.role is Role.PARTICIPANT and Duty.ADMINISTER in self.actor.duties


def code() -> dict[str, Any]:
    return {"code": fields.Text(msg("Code"), help=CODE_HINT)}


def from_day(*, next_month: bool = False) -> dict[str, Any]:
    first = calendar.add_months(clock.today(), 1) if next_month else clock.today() + calendar.DAY
    return {"valid_from": fields.Day(msg("Valid from"), initial=first)}


def to_day(*, required: bool = True) -> dict[str, Any]:
    hint = msg("The first day on which it no longer holds.")
    return {"valid_to": fields.Day(msg("Ends on"), required=required, help=hint)}


def losses() -> dict[str, Any]:
    hint = msg("A fraction: 0.006 is 0.6%.")
    return {
        "transformer_loss_e8": fields.Units(msg("Transformer loss (TKK)"), places=FACTOR_PLACES, initial=0, help=hint),
        "line_loss_e8": fields.Units(msg("Line loss (HKK)"), places=FACTOR_PLACES, initial=0, help=hint),
    }


def participant_choice(label: Message, *, required: bool = True) -> fields.Choice:
    companies = [(code, f"{code} · {name}") for code, name in directory.participants().values_list("code", "name")]
    return fields.Choice(label, companies, required=required)


def region_choice() -> fields.Choice:
    return fields.Choice(msg("Region"), [(region.code, region.name) for region in directory.regions()], required=False)


def reason() -> dict[str, Any]:
    return {"reason": fields.Text(msg("Reason"), required=False, help=msg("Needed only for a day in the past."))}


def ending(submit: Callable[..., object], more: dict[str, Any]) -> web.Form:
    return web.Form(
        msg("End of registration"),
        to_day() | more,
        submit,
        button=msg("End the registration"),
        confirm=msg("End the registration from this day?"),
    )
