"""Bans, suspensions and assignments of rights."""

from typing import Any

from django.db.models import QuerySet
from rest_framework.serializers import ListField

from mms.core import api
from mms.core.actors import OPERATORS, Role
from registration.api import shapes
from registration.models import Assignment, Sanction
from registration.operations import assignments, sanctions
from registration.queries import requests
from registration.rules.kinds import Activity
from registration.rules.standing import RequestState, SanctionKind, SanctionState


class SanctionReason(api.Shape):
    reason = api.Text()


class SanctionScope(api.Shape):
    participant = api.Text()
    activities = ListField(child=api.Choice(Activity), max_length=len(Activity))


class NewSuspension(SanctionScope, SanctionReason):
    rule = api.Text(allow_blank=True, default="")


class NewBan(SanctionScope, SanctionReason):
    first_day = api.Day()
    last_day = api.Day()
    decision = api.Text(help_text="The date and number of the Board's decision.")


class SanctionRecord(SanctionScope):
    id = api.Whole()
    kind = api.Choice(SanctionKind)
    state = api.Choice(SanctionState)
    reason = api.Wording()
    rule = api.Text()
    decision = api.Text()
    starts_at = api.Instant()
    ends_at = api.Instant(allow_null=True)
    lifted_at = api.Instant(allow_null=True)
    lift_reason = api.Wording()


class NewAssignment(shapes.Period):
    approver = api.Choice(Role, help_text="The operator against which the rights are held.")
    assignee = api.Text()
    tax_number = api.Text()
    rights = api.Text()


class AssignmentRecord(NewAssignment):
    id = api.Whole()
    participant = api.Text()
    state = api.Choice(RequestState)
    reason = api.Text()
    decided_at = api.Instant(allow_null=True)


class AssignmentDecision(api.Shape):
    approve = api.Flag()
    reason = api.Text(allow_blank=True, default="")


class Sanctions(api.Endpoint):
    roles = (*OPERATORS, Role.PARTICIPANT)

    @api.handles(returns=SanctionRecord, paged=True)
    def get(self) -> QuerySet[Sanction]:
        """List bans and suspensions."""
        return requests.sanctions(actor=self.actor)


class Bans(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=NewBan, returns=SanctionRecord, status=201)
    def post(self, **values: Any) -> Sanction:
        """Enter a ban that the Board has decided."""
        return sanctions.ban(actor=self.actor, **values)


class Suspensions(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=NewSuspension, returns=SanctionRecord, status=201)
    def post(self, **values: Any) -> Sanction:
        """Suspend a participant until further notice."""
        return sanctions.suspend(actor=self.actor, **values)


class Lift(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=SanctionReason, returns=SanctionRecord)
    def post(self, **values: Any) -> Sanction:
        """Lift a ban or suspension."""
        return sanctions.lift(actor=self.actor, **values)


class Assignments(api.Endpoint):
    roles = (*OPERATORS, Role.PARTICIPANT)

    @api.handles(returns=AssignmentRecord, paged=True)
    def get(self) -> QuerySet[Assignment]:
        """List assignments of rights."""
        return requests.assignments(actor=self.actor)

    @api.handles(body=NewAssignment, returns=AssignmentRecord, status=201)
    def post(self, **values: Any) -> Assignment:
        """Ask to assign rights."""
        return assignments.request(actor=self.actor, **values)


class Decide(api.Endpoint):
    roles = OPERATORS

    @api.handles(body=AssignmentDecision, returns=AssignmentRecord)
    def post(self, **values: Any) -> Assignment:
        """Approve or refuse an assignment of rights."""
        return assignments.decide(actor=self.actor, **values)


class Withdraw(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=AssignmentRecord)
    def post(self, assignment_id: int) -> Assignment:
        """Withdraw a request to assign rights."""
        return assignments.withdraw(actor=self.actor, assignment_id=assignment_id)
