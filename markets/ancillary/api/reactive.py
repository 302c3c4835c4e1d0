"""Reactive power over the REST API."""

from datetime import date
from typing import Any

from django.db.models import QuerySet

from markets.ancillary.api.charges import ServiceChargeShape, shown
from markets.ancillary.imports.reactive import RECORDS, WITHDRAWALS
from markets.ancillary.models.grid import ReactiveBreach, ReactiveInstruction
from markets.ancillary.operations import reactive as operations
from markets.ancillary.operations.reactive_review import review_month
from markets.ancillary.queries import reactive as queries
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.reactive import Breach, Mode
from mms.core import api
from mms.core.actors import Role


class NewReactiveInstructionShape(api.Shape):
    unit = api.Text(max_length=32)
    mode = api.Choice(Mode)
    target = api.Units(3, source="target_e3", help_text="kV for a regulator; otherwise MVAr, negative if absorbed.")
    tolerance = api.Units(3, source="tolerance_e3")
    starts_at = api.Instant()
    ends_at = api.Instant()


class ReactiveInstructionShape(NewReactiveInstructionShape):
    id = api.Whole()


class ReactiveHourShape(api.Shape):
    unit = api.Text()
    day = api.Day()
    hour = api.Whole(source="tally.hour")
    is_compensation = api.Flag(source="tally.is_compensation")
    minutes_instructed = api.Whole(source="tally.instructed")
    minutes_outside = api.Whole(source="tally.outside")
    minutes_missing = api.Whole(source="tally.missing")
    is_provided = api.Flag()


class ReactiveStandingShape(api.Shape):
    unit = api.Text()
    kind = api.Choice(Breach)
    failures = api.Whole()
    threshold = api.Whole()
    is_breach = api.Flag()


class ReactiveBreachShape(api.Shape):
    unit = api.Text()
    month = api.Month()
    kind = api.Choice(Breach)
    failures = api.Whole(source="count")
    details = api.Wording()
    warning = api.Whole(source="warning_id")
    is_reported = api.Flag()


class ReactiveUnitQuery(api.MonthQuery):
    unit = api.Text(max_length=32, required=False, help_text="By default, all that you may read.")


class UsageFeeShape(api.Shape):
    unit = api.Text(max_length=32)
    month = api.Month()
    usage_fee = api.Lira(source="usage_fee_kurus")


class Instructions(api.Endpoint):
    roles = READERS

    @api.handles(query=api.MonthQuery, returns=ReactiveInstructionShape, paged=True)
    def get(self, month: date) -> QuerySet[ReactiveInstruction]:
        """List a month's reactive power instructions."""
        return queries.instructions(actor=self.actor, month=month)

    @api.handles(body=NewReactiveInstructionShape, returns=ReactiveInstructionShape, status=201)
    def post(self, **terms: Any) -> ReactiveInstruction:
        """Give a reactive power instruction."""
        return operations.instruct(actor=self.actor, **terms)


class End(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(returns=ReactiveInstructionShape)
    def post(self, instruction_id: int) -> ReactiveInstruction:
        """End a reactive power instruction now."""
        return operations.end_instruction(actor=self.actor, instruction_id=instruction_id)


class RecordsFile(api.ImportEndpoint):
    roles, importer = (Role.PARTICIPANT, Role.SYSTEM_OPERATOR), RECORDS


class WithdrawalsFile(api.ImportEndpoint):
    roles, importer = (Role.SYSTEM_OPERATOR,), WITHDRAWALS


class UsageFees(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=UsageFeeShape)
    def post(self, unit: str, month: date, usage_fee_kurus: int) -> None:
        """Enter a compensator's system usage fee (TSKB) for a month."""
        operations.record_compensation(actor=self.actor, unit=unit, month=month, usage_fee_kurus=usage_fee_kurus)


class Hours(api.Endpoint):
    roles = READERS

    @api.handles(query=ReactiveUnitQuery, returns=ReactiveHourShape, many=True)
    def get(self, month: date, unit: str = "") -> list[queries.JudgedHour]:
        """List a month's instructed hours, and whether each was provided."""
        return queries.hours(actor=self.actor, month=month, unit=unit)


class Standings(api.Endpoint):
    roles = READERS

    @api.handles(query=ReactiveUnitQuery, returns=ReactiveStandingShape, many=True)
    def get(self, month: date, unit: str = "") -> list[queries.Standing]:
        """Hold a month against the warning thresholds."""
        return queries.standings(actor=self.actor, month=month, unit=unit)


class Breaches(api.Endpoint):
    roles = READERS

    @api.handles(returns=ReactiveBreachShape, paged=True)
    def get(self) -> QuerySet[ReactiveBreach]:
        """List the reactive power breaches that were warned of or reported."""
        return queries.breaches(actor=self.actor)

    @api.handles(body=api.MonthQuery, returns=ReactiveBreachShape, many=True)
    def post(self, month: date) -> list[ReactiveBreach]:
        """Review a past month, and warn of or report its breaches."""
        return review_month(actor=self.actor, month=month)


class Charges(api.Endpoint):
    roles = READERS

    @api.handles(query=api.MonthQuery, returns=ServiceChargeShape, many=True)
    def get(self, month: date) -> list[dict[str, object]]:
        """List what synchronous compensation has earned in a month, with the working."""
        return shown(queries.own_charges(actor=self.actor, month=month))
