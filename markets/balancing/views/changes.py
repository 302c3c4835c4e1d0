"""Asking for changes after the gate, and deciding on them."""

from functools import partial
from typing import Any

from markets.balancing.models.changes import Change
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.operations import changes as operations
from markets.balancing.queries import changes as reads
from markets.balancing.queries import submissions
from markets.balancing.queries.gate import gate
from markets.balancing.rules.changes import ChangeKind, ChangeState
from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.submissions import power
from markets.balancing.rules.wording import hours_in_words
from mms.core import calendar, clock, web
from mms.core.actors import Role
from mms.core.errors import refusal
from mms.core.quantities import energy
from mms.core.text import Message, msg
from mms.core.web import fields

_TONES: dict[str, web.Tone] = {ChangeState.PENDING: "warn", ChangeState.APPROVED: "good"}


def _asked(change: Change) -> Message:
    if change.available_kw is not None:
        return msg("Available: {power}", power=power(change.available_kw))
    levels = " + ".join(map(str, change.levels_mw)) or "0"
    return msg("{direction}: {levels} MW", direction=Direction(change.direction).label, levels=levels)


def _hours(change: Change) -> str:
    return hours_in_words(change.day, change.hours)


def _page(change: Change) -> str:
    return web.url("balancing:change", change.pk)


class Changes(web.Page):
    roles = submissions.READERS
    title = msg("Changes after the gate")
    picker = "day"

    def blocks(self) -> web.Blocks:
        yield web.Table(
            msg("Requests"),
            reads.changes(actor=self.actor, day=self.day),
            [
                web.Column("id", msg("No."), link=_page),
                web.Column("unit.code", msg("Unit"), search=True),
                web.Column("state", msg("State"), choices=ChangeState, tones=_TONES),
                web.Column(_hours, msg("Hours")),
                web.Column(_asked, msg("Asked for"), link=_page),
                web.Column("reason", msg("Technical reason")),
                web.Column("decide_by", msg("Decision due")),
            ],
            empty=msg("No change has been asked for on this day."),
        )
        if not submissions.is_trader(self.actor):
            return
        self._units = submissions.unit_choices(actor=self.actor, day=self.day)
        if not self._units:
            yield web.Note(msg("There is no generation or balancing unit to schedule on this day."))
        elif clock.now() < gate(self.day).closes_at:
            yield web.Note(msg("The gate for {day} has not closed. Submit a new version instead.", day=self.day))
        elif self.day >= clock.today():
            yield web.Row(self._availability_form(), self._volume_form())

    def _fields(self, **own: fields.Field) -> dict[str, fields.Field]:
        hours = [(hour, calendar.hour_label(self.day, hour)) for hour in range(calendar.hours_in_day(self.day))]
        return {
            "unit": fields.Choice(msg("Unit"), self._units),
            "first_hour": fields.Choice(msg("First hour"), hours),
            "last_hour": fields.Choice(msg("Last hour"), hours),
            **own,
            "reason": fields.Text(msg("Technical reason"), lines=2),
        }

    def _availability_form(self) -> web.Block:
        return web.Form(
            msg("Change the available capacity"),
            self._fields(available_kw=fields.Units(msg("Available (MW)"), places=3)),
            partial(operations.request_availability_change, actor=self.actor, day=self.day),
            help=msg(
                "Once approved, less capacity cuts the up offers first, then the FDGS, down offers and instructions."
            ),
            button=msg("Report capacity"),
            done=msg("The request is with the system operator."),
            then=_page,
        )

    def _volume_form(self) -> web.Block:
        def submit(levels_mw: str, **terms: Any) -> Change:
            typed = levels_mw.replace("+", " ").split()
            if not all(part.isascii() and part.isdigit() and len(part) < 7 for part in typed):
                raise refusal(msg("Give whole megawatts with spaces between them."), "DUY 70(5)", field="levels_mw")
            mws = [int(part) for part in typed]
            return operations.request_volume_change(actor=self.actor, day=self.day, levels_mw=mws, **terms)

        levels = fields.Text(msg("Volume of each level (MW)"), help=msg("Such as “40 20”. 0 withdraws the offer."))
        return web.Form(
            msg("Change offer volumes"),
            self._fields(direction=fields.Choice(msg("Direction"), Direction), levels_mw=levels),
            submit,
            help=msg("The prices stay as offered. The system operator must approve in time."),
            button=msg("Ask for volumes"),
            done=msg("The request is with the system operator."),
            then=_page,
        )


class OneChange(web.Page):
    roles = submissions.READERS
    title = msg("Change request")

    def blocks(self) -> web.Blocks:
        change = reads.change(actor=self.actor, change_id=self.kwargs["change_id"])
        state = ChangeState(vars(change)["state"])
        is_pending = state is ChangeState.PENDING
        self.title = msg("Change request {number}", number=change.pk)
        self.subtitle = ChangeKind(change.kind).label
        yield web.Facts(
            change.unit.name,
            [
                (msg("State"), web.Badge(state.label, _TONES.get(state, "muted"))),
                (
                    msg("Unit"),
                    web.Link(change.unit.code, web.url("balancing:schedules", day=change.day, unit=change.unit.code)),
                ),
                (msg("Day"), change.day),
                (msg("Hours"), _hours(change)),
                (msg("Asked for"), _asked(change)),
                (msg("Technical reason"), change.reason),
                (msg("Requested by"), msg("{name}, {time}", name=change.requested_by, time=change.requested_at)),
                (msg("Decided by"), msg("{name}, {time}", name=change.decided_by, time=change.decided_at))
                if change.decided_at
                else (msg("Decision due"), change.decide_by),
                *([(msg("Answer"), change.answer)] if change.answer else []),
            ],
        )
        if change.raised_hours:
            link = web.url("balancing:offers", day=change.day, unit=change.unit.code)
            yield web.Note(web.Link(msg("Up offers may be entered for the raised hours, until each begins."), link))
        if is_pending and self.actor.role is Role.SYSTEM_OPERATOR:
            approve = web.Action(
                msg("Approve"), lambda: operations.approve_change(actor=self.actor, change_id=change.pk)
            )
            yield web.Buttons(approve)
            answer = {"answer": fields.Text(msg("Why"), lines=2)}
            reject = partial(operations.reject_change, actor=self.actor, change_id=change.pk)
            yield web.Form(msg("Reject the request"), answer, reject, button=msg("Reject"), folded=True)
        elif is_pending and submissions.is_trader(self.actor):
            yield web.Buttons(
                web.Action(msg("Withdraw"), lambda: operations.withdraw_change(actor=self.actor, change_id=change.pk))
            )
        yield self._standing(change)

    def _standing(self, change: Change) -> web.Block:
        schedule = submissions.version(Schedule, actor=self.actor, unit=change.unit.code, day=change.day)
        offer = submissions.versions(Offer, actor=self.actor, unit=change.unit.code, day=change.day).first()
        levels = submissions.levels_of(offer)
        rows = [
            {
                "hour": calendar.hour_label(change.day, hour),
                "fdgs": energy(schedule.fdgs_wh[hour]),
                "available": power(schedule.available_kw[hour]),
                **{way.value: " + ".join(str(step.mw) for step in levels.get((hour, way), ())) for way in Direction},
            }
            for hour in change.hours
        ]
        columns = [
            web.Column("hour", msg("Hour")),
            web.Column("fdgs", msg("FDGS (KGÜP)")),
            web.Column("available", msg("Available")),
            web.Column("up", msg("Up offer (MW)")),
            web.Column("down", msg("Down offer (MW)")),
        ]
        return web.Table(msg("These hours as they stand"), rows, columns)
