"""The REST door to bilateral contracts."""

from datetime import date

from django.db.models import QuerySet
from rest_framework import serializers

from markets.bilateral import imports, operations
from markets.bilateral.models import ContractVersion, Notification
from markets.bilateral.queries import contracts
from markets.bilateral.rules.kinds import Status
from mms.core import api
from mms.core.actors import Role
from registration.rules.kinds import DEFAULT_ZONE


class CancellationShape(api.Shape):
    seller = api.Text(max_length=32)
    buyer = api.Text(max_length=32)
    zone = api.Text(max_length=10, default=DEFAULT_ZONE)
    first_day = api.Day()
    last_day = api.Day(default=None, allow_null=True, help_text="Included. By default, the first day.")


class ProposalShape(CancellationShape):
    lots = serializers.ListField(child=api.Whole(), source="volumes_lots", max_length=25, help_text="One per hour.")


class OutcomeShape(api.Shape):
    notifications = serializers.ListField(child=api.Whole(), source="notification_ids")
    pending_days = api.Whole(help_text="Days that now await the other side.")
    confirmed_days = api.Whole(help_text="Days for which the other side had notified the same volumes.")
    unchanged_days = api.Whole()


class NotificationShape(api.Shape):
    id = api.Whole()
    seller = api.Text()
    buyer = api.Text()
    zone = api.Text()
    notifier = api.Text()
    first_day = api.Day()
    last_day = api.Day()
    notified_at = api.Instant()
    days = api.Whole(source="day_count")
    pending_days = api.Whole()
    confirmed_days = api.Whole()
    total_lots = serializers.IntegerField(help_text="Over all its days; 0 for a cancellation.")


class ContractShape(api.Shape):
    id = api.Whole()
    notification = api.Whole(source="notification_id")
    seller = api.Text()
    buyer = api.Text()
    zone = api.Text()
    day = api.Day()
    version = api.Whole()
    status = api.Choice(Status)
    lots = serializers.ListField(child=api.Whole(), source="volumes_lots")
    decided_at = api.Instant(allow_null=True)
    reason = api.Text()


class ContractQuery(api.Shape):
    first_day = api.Day()
    last_day = api.Day(default=None, help_text="Included. By default, the first day.")
    status = api.Choice(Status, default=None)


class NotificationQuery(api.Shape):
    awaiting_me = api.Flag(default=False)


class PositionShape(api.Shape):
    sold_lots = serializers.ListField(child=api.Whole())
    bought_lots = serializers.ListField(child=api.Whole())


class ConfirmAllShape(api.Shape):
    up_to = api.Whole(source="up_to_id", help_text="The newest notification that you have seen.")


class DeclineShape(api.Shape):
    reason = api.Text(default="", allow_blank=True)


class AnsweredShape(api.Shape):
    days = api.Whole(help_text="How many contract days this affected.")


class Contracts(api.Endpoint):
    roles = contracts.VIEWERS

    @api.handles(query=ContractQuery, returns=ContractShape, paged=True)
    def get(self, first_day: date, last_day: date | None, status: Status | None) -> QuerySet[ContractVersion]:
        """List the versions of contracts for some delivery days."""
        last_day = last_day or first_day
        return contracts.versions_between(actor=self.actor, first_day=first_day, last_day=last_day, status=status)


class Contract(api.Endpoint):
    roles = contracts.VIEWERS

    @api.handles(returns=ContractShape)
    def get(self, version_id: int) -> ContractVersion:
        """Read one version of a contract."""
        return contracts.version(actor=self.actor, version_id=version_id)


class ContractsFile(api.ImportEndpoint):
    roles, importer = (Role.PARTICIPANT,), imports.CONTRACTS


class Position(api.Endpoint):
    roles = contracts.VIEWERS

    @api.handles(query=api.DayQuery, returns=PositionShape)
    def get(self, day: date) -> contracts.Position:
        """Read a day's confirmed sales and purchases by hour."""
        return contracts.position(actor=self.actor, day=day)


class Notifications(api.Endpoint):
    roles = contracts.VIEWERS

    @api.handles(query=NotificationQuery, returns=NotificationShape, paged=True)
    def get(self, awaiting_me: bool) -> QuerySet[Notification]:
        """List notifications, newest first."""
        return (contracts.awaiting_me if awaiting_me else contracts.notifications)(actor=self.actor)

    @api.handles(body=ProposalShape, returns=OutcomeShape, status=201)
    def post(
        self, seller: str, buyer: str, zone: str, first_day: date, last_day: date | None, volumes_lots: list[int]
    ) -> operations.Outcome:
        """Notify a contract, or a change to one.
        It counts once the other side confirms it, or notifies the same volumes."""
        return operations.notify(
            actor=self.actor,
            seller=seller,
            buyer=buyer,
            zone=zone,
            first_day=first_day,
            last_day=last_day,
            volumes_lots=volumes_lots,
        )


class Cancellations(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=CancellationShape, returns=OutcomeShape, status=201)
    def post(self, seller: str, buyer: str, zone: str, first_day: date, last_day: date | None) -> operations.Outcome:
        """Ask the other side to cancel confirmed contracts."""
        return operations.cancel(
            actor=self.actor, seller=seller, buyer=buyer, zone=zone, first_day=first_day, last_day=last_day
        )


class OneNotification(api.Endpoint):
    roles = contracts.VIEWERS

    @api.handles(returns=NotificationShape)
    def get(self, notification_id: int) -> Notification:
        """Read a notification."""
        return contracts.notification(actor=self.actor, notification_id=notification_id)


class Confirm(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=AnsweredShape)
    def post(self, notification_id: int) -> dict[str, int]:
        """Confirm a notification for its days whose gate is open."""
        return {"days": operations.confirm(actor=self.actor, notification_id=notification_id)}


class ConfirmAll(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=ConfirmAllShape, returns=AnsweredShape)
    def post(self, up_to_id: int) -> dict[str, int]:
        """Confirm all that awaits me."""
        return {"days": operations.confirm_all(actor=self.actor, up_to_id=up_to_id)}


class Decline(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=DeclineShape, returns=AnsweredShape)
    def post(self, notification_id: int, reason: str) -> dict[str, int]:
        """Decline a notification."""
        return {"days": operations.decline(actor=self.actor, notification_id=notification_id, reason=reason)}


class Withdraw(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=AnsweredShape)
    def post(self, notification_id: int) -> dict[str, int]:
        """Withdraw my unconfirmed notification."""
        return {"days": operations.withdraw(actor=self.actor, notification_id=notification_id)}
