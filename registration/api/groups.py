"""Applying to join a balance responsible group, and giving notice."""

from typing import Any

from django.db.models import QuerySet

from mms.core import api
from mms.core.actors import Role
from registration.api import shapes
from registration.models import GroupApplication
from registration.operations import group_applications, groups
from registration.queries import requests
from registration.rules.standing import RequestState


class GroupSides(api.Shape):
    member = api.Text()
    leader = api.Text()


class GroupApplicationRecord(GroupSides):
    id = api.Whole()
    proposed_at = api.Instant()
    state = api.Choice(RequestState)
    reason = api.Text()
    valid_from = api.Day(allow_null=True)


class GroupRefusal(api.Shape):
    reason = api.Text()


class GroupNotice(shapes.ToDay):
    member = api.Text()


class GroupApplications(api.Endpoint):
    roles = (Role.MARKET_OPERATOR, Role.PARTICIPANT)

    @api.handles(returns=GroupApplicationRecord, paged=True)
    def get(self) -> QuerySet[GroupApplication]:
        """List the applications to join a group."""
        return requests.group_applications(actor=self.actor)

    @api.handles(body=GroupSides, returns=GroupApplicationRecord, status=201)
    def post(self, **values: Any) -> GroupApplication:
        """Propose a joint application to the other side."""
        return group_applications.propose(actor=self.actor, **values)


class Agree(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=GroupApplicationRecord)
    def post(self, application_id: int) -> GroupApplication:
        """Agree to a group application, which files it."""
        return group_applications.agree(actor=self.actor, application_id=application_id)


class Withdraw(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=GroupApplicationRecord)
    def post(self, application_id: int) -> GroupApplication:
        """Withdraw or decline a group application."""
        return group_applications.withdraw(actor=self.actor, application_id=application_id)


class Approve(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(returns=GroupApplicationRecord)
    def post(self, application_id: int) -> GroupApplication:
        """Approve a group application from the next month."""
        return group_applications.approve(actor=self.actor, application_id=application_id)


class Refuse(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=GroupRefusal, returns=GroupApplicationRecord)
    def post(self, **values: Any) -> GroupApplication:
        """Refuse a group application."""
        return group_applications.refuse(actor=self.actor, **values)


class Notices(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=GroupNotice)
    def post(self, **values: Any) -> None:
        """Give notice that a member leaves its group."""
        groups.give_notice(actor=self.actor, **values)
