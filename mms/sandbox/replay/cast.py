"""The people of a replay: the operators, a meter reader, and a user for each participant."""

from dataclasses import dataclass
from datetime import date

from mms import opening
from mms.core.actors import Actor, Role
from mms.core.tables import Row
from mms.core.text import msg
from mms.sandbox.replay.case import Case
from mms.sandbox.replay.registering import fill_register
from registration import imports as register
from registration.operations import users
from registration.queries import register as registered
from settlement.billing.operations import set_issuer

_ISSUER = "Örnek Piyasa İşletmecisi A.Ş."


@dataclass(frozen=True)
class Cast:
    market_operator: Actor
    system_operator: Actor
    meter_reader: Actor
    traders: dict[str, Actor]

    def trader(self, row: Row, column: str) -> Actor:
        """The user of the participant that this cell names."""
        if row[column] not in self.traders:
            raise row.refusal(msg("No participant has the code {code}.", code=row[column]), column=column)
        return self.traders[row[column]]

    def owners(self, day: date) -> dict[str, Actor]:
        """By unit, the user of the participant that has it on this day."""
        pairs = registered.unit_registrations(day).values_list("unit__code", "participant__code")
        return {unit: self.traders[participant] for unit, participant in pairs}


def register_everybody(case: Case, *, valid_from: date) -> Cast:
    """Open the market, and fill its register."""
    operator = opening.open_market(first_day=case.first_day, operator="market-operator", password=None).actor
    set_issuer(actor=operator, name=_ISSUER)

    def user(name: str, role: Role, participant: str = "") -> Actor:
        return users.create_user(actor=operator, username=name, role=role, password=None, participant=participant).actor

    fill_register(case, operator, valid_from)
    codes = case.files[register.PARTICIPANTS.name].column("participant")
    return Cast(
        operator,
        user("system-operator", Role.SYSTEM_OPERATOR),
        user("meter-reader", Role.METER_READER),
        {code: user(f"trader-{number}", Role.PARTICIPANT, code) for number, code in enumerate(codes, 1)},
    )
