"""Notifications, and their answers."""

from collections.abc import Iterator
from functools import partial

from markets.bilateral import operations
from markets.bilateral.models import Notification
from markets.bilateral.operations.answering import MAX_REASON_LENGTH
from markets.bilateral.queries import contracts
from markets.bilateral.views import listings
from mms.core import web
from mms.core.actors import Actor, Duty, Role
from mms.core.quantities import volume
from mms.core.text import Message, msg
from mms.core.web import fields


def _confirmed(days: int) -> Message:
    return msg("Contract days confirmed: {count}.", count=days)


def awaiting_me(actor: Actor) -> Iterator[web.Block]:
    waiting = contracts.awaiting_me(actor=actor)
    numbers = list(waiting.values_list("id", flat=True))
    if not numbers:
        return
    may_trade = Duty.TRADE in actor.duties
    confirm = web.RowAction(
        msg("Confirm"), lambda row: _confirmed(operations.confirm(actor=actor, notification_id=row.pk))
    )
    decline = web.RowAction(
        msg("Decline"),
        lambda row: operations.decline(actor=actor, notification_id=row.pk),
        confirm=msg("Decline this notification?"),
    )
    title = msg("Awaiting my confirmation")
    yield listings.notifications(title, waiting, actions=[confirm, decline] if may_trade else [])
    if may_trade and len(numbers) > 1:
        # The name holds the newest number, so the button of a page that has gone stale does nothing.
        yield web.Buttons(
            web.Action(
                msg("Confirm all"),
                partial(operations.confirm_all, actor=actor, up_to_id=max(numbers)),
                confirm=msg("Confirm all {count} notifications?", count=len(numbers)),
                done=_confirmed,
                name=f"confirm-all-{max(numbers)}",
            )
        )


class Notifications(web.Page):
    roles = contracts.VIEWERS
    title = msg("Contract notifications")

    def blocks(self) -> web.Blocks:
        yield listings.entry_buttons(self.actor)
        if self.actor.role is Role.PARTICIPANT:
            yield from awaiting_me(self.actor)
        withdraw = web.RowAction(
            msg("Withdraw"),
            lambda row: operations.withdraw(actor=self.actor, notification_id=row.pk),
            when=lambda row: row.pending_days and row.notifier_id == self.actor.participant_id,
        )
        yield listings.notifications(
            msg("All notifications"),
            contracts.notifications(actor=self.actor),
            empty=msg("No contract has been notified yet."),
            actions=[withdraw] if Duty.TRADE in self.actor.duties else [],
        )


class OneNotification(web.Page):
    roles = contracts.VIEWERS
    title = msg("Contract notification")

    def blocks(self) -> web.Blocks:
        notification = contracts.notification(actor=self.actor, notification_id=self.kwargs["notification_id"])
        self.title = msg("Contract notification {number}", number=notification.pk)
        self.subtitle = contracts.describe(notification, [notification.first_day, notification.last_day])
        facts = [
            (msg("Status"), listings.state(notification)),
            (msg("Seller"), notification.seller.name),
            (msg("Buyer"), notification.buyer.name),
            (msg("Zone"), notification.zone.code),
            (msg("Volume of all days"), volume(notification.total_lots)),
            (msg("Notified by"), notification.notifier.code),
            (msg("Notified at"), notification.notified_at),
        ]
        if notification.pending_days and not notification.total_lots:
            yield web.Note(msg("This asks to cancel the contract on the days below."), "warn")
        yield web.Row(web.Facts(msg("Terms"), facts), self._first_day_chart(notification))
        if notification.pending_days and Duty.TRADE in self.actor.duties:
            yield from self._answers(notification)
        yield listings.versions(msg("Days"), contracts.versions(actor=self.actor).filter(notification=notification))

    def _first_day_chart(self, notification: Notification) -> web.Chart:
        proposed = notification.versions.earliest("day")
        series = [web.Series(msg("Notified volume"), proposed.volumes_lots, "bar", places=1)]
        sides = {"seller": notification.seller.code, "buyer": notification.buyer.code, "zone": notification.zone.code}
        standing = contracts.in_force(actor=self.actor, day=proposed.day, **sides)
        if standing and standing != proposed:
            series.append(web.Series(msg("In force"), standing.volumes_lots, "step", places=1))
        title = msg("First day, {day}", day=proposed.day)
        return web.Chart(title, series, labels=web.hour_labels(proposed.day), unit="MWh")

    def _answers(self, notification: Notification) -> Iterator[web.Block]:
        actor, number = self.actor, notification.pk
        if notification.notifier_id == actor.participant_id:
            withdraw = partial(operations.withdraw, actor=actor, notification_id=number)
            yield web.Buttons(web.Action(msg("Withdraw"), withdraw, done=msg("The notification is withdrawn.")))
            return
        confirm = partial(operations.confirm, actor=actor, notification_id=number)
        yield web.Buttons(web.Action(msg("Confirm"), confirm, done=_confirmed, tone="good"))
        yield web.Form(
            msg("Decline the notification"),
            {"reason": fields.Text(msg("Reason"), required=False, max_length=MAX_REASON_LENGTH)},
            partial(operations.decline, actor=actor, notification_id=number),
            button=msg("Decline"),
            done=msg("The notification is declined."),
            folded=True,
        )
