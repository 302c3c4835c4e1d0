"""The people of a replay: the operators, a meter reader, and a user for each participant."""

from dataclasses import dataclass
from datetime import date

from mms import opening
from mms.core.actors import Actor, Role
from mms.core.tables import Row
from mms.core.text import msg
from mms.sandbox.replay.case import Case
from registration import imports as register
from registration.operations import areas, users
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
    operator = opening.open_market(first_day=case.month, operator="market-operator", password=None).actor
    set_issuer(actor=operator, name=_ISSUER)

    def user(name: str, role: Role, participant: str = "") -> Actor:
        return users.create_user(actor=operator, username=name, role=role, password=None, participant=participant).actor

    _add_areas(case, operator)
    for layout, load in (
        (register.PARTICIPANTS, register.import_participants),
        (register.UNITS, register.import_units),
        (register.METERS, register.import_meters),
    ):
        if table := case.table(layout):
            load(actor=operator, table=table, valid_from=valid_from)
    codes = case.files[register.PARTICIPANTS.name].column("participant")
    return Cast(
        operator,
        user("system-operator", Role.SYSTEM_OPERATOR),
        user("meter-reader", Role.METER_READER),
        {code: user(f"trader-{number}", Role.PARTICIPANT, code) for number, code in enumerate(codes, 1)},
    )


def _add_areas(case: Case, operator: Actor) -> None:
    """The zones that units stand in, and the regions that meters are read in."""
    opened = {zone.code for zone in registered.zones()}
    for layout, column, add, known in (
        (register.UNITS, "zone", areas.add_zone, opened),
        (register.METERS, "region", areas.add_region, {""}),
    ):
        table = case.table(layout)
        for code, rows in table.group_by(column).items() if table else ():
            if code not in known:
                with rows.placing(column):
                    add(actor=operator, code=code, name=code)
