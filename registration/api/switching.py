"""Supplier switching (DUY 30/A)."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from rest_framework.serializers import ListField

from mms.core import api
from mms.core.actors import USER_ROLES, Role
from registration.api import shapes
from registration.imports import switching as imports
from registration.models import RegionUnit, Switch
from registration.operations.switching import answers, applications
from registration.queries import switching as queries
from registration.rules.switching import MAX_BATCH, Answer, Claim, SwitchKind, SwitchState, Verdict


class SwitchEntry(shapes.Losses):
    meter = api.Text()
    kind = api.Choice(SwitchKind)
    state = api.Choice(SwitchState)
    consumer_name = api.Text()
    applicant = api.Text(source="applicant_code", allow_null=True, help_text="Hidden from the old supplier.")
    unit = api.Text(source="unit_code", allow_null=True)
    signed_on = api.Day(source="form_date", allow_null=True)
    old_supplier = api.Text(source="old_supplier_code", allow_null=True, help_text="Hidden from the applicant.")
    supplier_verdict = api.Choice(Verdict)
    reader_verdict = api.Choice(Verdict)
    is_contested = api.Flag()
    reason = api.Text(source="remark", allow_null=True)
    index_kwh = api.Units(source="index_wh", places=3, allow_null=True)
    entered_at = api.Instant()
    decided_at = api.Instant(allow_null=True)


class SwitchQuery(api.MonthQuery):
    meter = api.Text(required=False)
    state = api.Choice(SwitchState, required=False)


class SwitchClaim(shapes.Losses):
    meter = api.Text()
    unit = api.Text()
    consumer_number = api.Text()
    signed_on = api.Day()
    consumer_name = api.Text(required=False)
    region_unit = api.Text(required=False)
    profile_group = api.Text(required=False)


class SwitchMeters(api.Shape):
    meters = ListField(child=api.Text(), max_length=MAX_BATCH)


class SwitchCancellation(api.Shape):
    form = api.Text(help_text="The reference of the cancellation form.")


class SwitchWithdrawal(SwitchMeters, SwitchCancellation):
    pass


class SwitchGrounds(api.Shape):
    applicant = api.Text()
    reason = api.Text()


class SwitchRejection(SwitchMeters, SwitchGrounds):
    pass


class SwitchAnswer(api.Shape):
    meter = api.Text()
    approve = api.Flag()
    reason = api.Text(required=False)


class SwitchIndexEntry(api.MonthQuery):
    meter = api.Text()
    index_kwh = api.Units(source="index_wh", places=3)


class RegionUnitChange(shapes.FromDay):
    unit = api.Text()
    region = api.Text(allow_blank=True, help_text="Empty if the unit ceases to be a region's.")


class RegionUnitPeriod(shapes.Period):
    unit = api.Text()
    region = api.Text()


class Switches(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=SwitchQuery, returns=SwitchEntry, paged=True)
    def get(self, month: date, **wanted: str) -> QuerySet[Switch]:
        """List the switches applied for in a month."""
        return queries.switches(actor=self.actor, month=month).filter(**wanted)


class Claims(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=SwitchClaim)
    def post(self, **values: Any) -> None:
        """Apply to supply a consumer from next month."""
        applications.claim_consumers(actor=self.actor, claims=[Claim(**values)])


class Removals(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=SwitchMeters)
    def post(self, meters: list[str]) -> None:
        """Apply to stop supplying consumers."""
        applications.remove_consumers(actor=self.actor, meters=meters)


class Withdrawals(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=SwitchWithdrawal)
    def post(self, meters: list[str], form: str) -> None:
        """Withdraw switching applications."""
        applications.withdraw(actor=self.actor, meters=meters, form=form)


class Answers(api.Endpoint):
    roles = (Role.PARTICIPANT, Role.METER_READER)

    @api.handles(body=SwitchAnswer)
    def post(self, **values: Any) -> None:
        """Approve or reject a consumer's switch, as its supplier or its meter's reader."""
        answers.answer(actor=self.actor, answers=[Answer(**values)])


class Rejections(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=SwitchRejection)
    def post(self, applicant: str, meters: list[str], reason: str) -> None:
        """Reject switching applications while processing them."""
        answers.strike_out(actor=self.actor, applicant=applicant, meters=meters, reason=reason)


class Indexes(api.Endpoint):
    roles = (Role.METER_READER, Role.MARKET_OPERATOR)

    @api.handles(body=SwitchIndexEntry)
    def post(self, month: date, meter: str, index_wh: int) -> None:
        """Enter a switched meter's index at the end of the month."""
        answers.enter_indexes(actor=self.actor, month=month, indexes=[(meter, index_wh)])


class RegionUnits(api.Endpoint):
    roles = USER_ROLES

    @api.handles(returns=RegionUnitPeriod, many=True)
    def get(self) -> QuerySet[RegionUnit]:
        """List the regions' units."""
        return queries.region_units()

    @api.handles(body=RegionUnitChange)
    def post(self, unit: str, region: str, valid_from: date) -> None:
        """Name a region's unit."""
        answers.set_region_unit(actor=self.actor, unit=unit, region=region, valid_from=valid_from)


class ClaimFile(api.ImportEndpoint):
    roles, importer = Claims.roles, imports.CLAIM_FILE


class RemovalFile(api.ImportEndpoint):
    roles, importer = Removals.roles, imports.REMOVAL_FILE


class WithdrawalFile(api.ImportEndpoint):
    roles, importer, query = Withdrawals.roles, imports.WITHDRAWAL_FILE, SwitchCancellation


class AnswerFile(api.ImportEndpoint):
    roles, importer = Answers.roles, imports.ANSWER_FILE


class RejectionFile(api.ImportEndpoint):
    roles, importer, query = Rejections.roles, imports.STRIKE_FILE, SwitchGrounds


class IndexFile(api.ImportEndpoint):
    roles, importer, query = Indexes.roles, imports.INDEX_FILE, api.MonthQuery
