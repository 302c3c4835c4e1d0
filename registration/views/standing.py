"""Bans, suspensions and assignments of rights."""

from collections.abc import Iterator
from functools import partial

from mms.core import clock, web
from mms.core.actors import OPERATORS, Duty, Role
from mms.core.text import in_my_language, msg
from mms.core.web import Column, fields
from registration.models import Sanction
from registration.operations import assignments, sanctions
from registration.queries import requests
from registration.rules.kinds import Activity
from registration.rules.standing import ORGANISED_MARKETS, RequestState, SanctionKind, SanctionState
from registration.views import _parts, groups


def _tabs() -> web.Tabs:
    return web.Tabs(
        web.Link(msg("Bans and suspensions"), web.url("registration:standing")),
        web.Link(msg("Assignments of rights"), web.url("registration:assignments")),
    )


def _state(row: Sanction) -> web.Badge:
    return web.Badge(row.state.label, "bad" if row.state is SanctionState.IN_FORCE else "muted")


class Standing(_parts.RegisterPage):
    roles, title = (*OPERATORS, Role.PARTICIPANT), msg("Standing")

    def blocks(self) -> web.Blocks:
        yield _tabs()
        if self.actor.role is Role.PARTICIPANT:
            for reason in requests.other_bars(actor=self.actor):
                yield web.Note(msg("Trading is suspended: {reason}", reason=in_my_language(reason)), "warn")
        columns = [
            Column("participant.code", msg("Participant"), search=True),
            Column("kind", msg("Kind"), choices=SanctionKind),
            Column(_state, msg("State")),
            Column(lambda row: ", ".join(str(Activity(each).label) for each in row.activities), msg("Markets")),
            Column("starts_at", msg("From")),
            Column(lambda row: row.lifted_at or row.ends_at, msg("Until")),
            Column("reason", msg("Reason"), "wording"),
            Column("decision", msg("Board decision")),
            Column("lift_reason", msg("Lifted because"), "wording"),
        ]
        rows = requests.sanctions(actor=self.actor)
        yield web.Table(msg("Bans and suspensions"), rows, columns, empty=msg("None has been imposed."))
        if self.may_edit:
            yield from self._forms()

    def _forms(self) -> Iterator[web.Form]:
        liftable = requests.sanctions(actor=self.actor).filter(lifted_at=None).exclude(ends_at__lte=clock.now())
        if choices := [(s.pk, f"{s.participant.code} · {SanctionKind(s.kind).label} {s.pk}") for s in liftable]:
            yield web.Form(
                msg("Lift a ban or suspension"),
                {"sanction_id": fields.Choice(msg("Which"), choices), "reason": fields.Text(msg("Reason"))},
                partial(sanctions.lift, actor=self.actor),
                button=msg("Lift"),
            )
        yield web.Form(
            msg("Suspend a participant"),
            {
                "participant": _parts.participant_choice(msg("Participant")),
                "activities": fields.Choices(msg("Markets"), Activity),
                "rule": fields.Text(msg("Article"), required=False),
                "reason": fields.Text(msg("Reason"), lines=2),
            },
            partial(sanctions.suspend, actor=self.actor),
            button=msg("Suspend"),
            confirm=msg("The suspension holds at once. Go on?"),
            folded=True,
        )
        yield web.Form(
            msg("Enter a ban of the Board (DUY 135)"),
            {
                "participant": _parts.participant_choice(msg("Participant")),
                "activities": fields.Choices(msg("Markets"), [(each, each.label) for each in ORGANISED_MARKETS]),
                "first_day": fields.Day(msg("First day"), initial=clock.today()),
                "last_day": fields.Day(msg("Last day")),
                "decision": fields.Text(msg("Board decision")),
                "reason": fields.Text(msg("Reason"), lines=2),
            },
            partial(sanctions.ban, actor=self.actor),
            button=msg("Enter the ban"),
            folded=True,
        )


class Assignments(web.Page):
    roles, title = (*OPERATORS, Role.PARTICIPANT), msg("Standing")

    def blocks(self) -> web.Blocks:
        yield _tabs()
        rows, may_ask = requests.assignments(actor=self.actor), Duty.ADMINISTER in self.actor.duties
        columns = [
            Column("participant.code", msg("Participant"), search=True),
            Column("assignee", msg("Assignee"), search=True),
            Column("state", msg("State"), choices=RequestState, tones=groups.TONES),
            Column("tax_number", msg("Tax number (VKN)")),
            Column("rights", msg("Assigned rights")),
            *_parts.PERIOD,
            Column("reason", msg("Reason")),
        ]
        withdraw = web.RowAction(
            msg("Withdraw"),
            lambda row: assignments.withdraw(actor=self.actor, assignment_id=row.pk),
            when=lambda row: row.state == RequestState.FILED,
        )
        actions = [withdraw] if may_ask else []
        yield web.Table(
            msg("Assignments of rights"),
            rows,
            columns,
            actions=actions,
            empty=msg("Nobody has asked to assign rights."),
        )
        filed = [(row.pk, f"{row.participant.code} → {row.assignee}") for row in rows.filter(state=RequestState.FILED)]
        if may_ask:
            yield self._request()
        elif self.actor.role in OPERATORS and filed:
            yield web.Form(
                msg("Decide"),
                {
                    "assignment_id": fields.Choice(msg("Request"), filed),
                    "approve": fields.Choice(msg("Decision"), {True: msg("Approve"), False: msg("Refuse")}),
                    "reason": fields.Text(msg("Reason"), required=False, help=msg("A refusal needs one.")),
                },
                partial(assignments.decide, actor=self.actor),
                button=msg("Decide"),
            )

    def _request(self) -> web.Form:
        return web.Form(
            msg("Ask to assign rights"),
            {
                "assignee": fields.Text(msg("Assignee")),
                "tax_number": fields.Text(msg("Tax number (VKN)")),
                "approver": fields.Choice(msg("Rights held against"), [(role, role.label) for role in OPERATORS]),
                **_parts.from_day(),
                **_parts.to_day(required=False),
                "rights": fields.Text(msg("Assigned rights"), lines=3),
            },
            partial(assignments.request, actor=self.actor),
            help=msg("Only rights can be assigned. Your obligations stay yours (DUY 138)."),
            button=msg("Ask for approval"),
        )
