"""Balance responsible groups, and the applications to join them."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from mms.core import calendar, clock, web
from mms.core.actors import OPERATORS, Role
from mms.core.text import msg
from mms.core.web import Column, fields
from registration.operations import group_applications, groups
from registration.queries import directory, requests
from registration.rules.standing import PENDING, RequestState
from registration.views import _parts

TONES: dict[Any, web.Tone] = {"proposed": "warn", "filed": "info", "approved": "good", "refused": "bad"}


def table(rows: Any, title: web.Label | None = None) -> web.Table:
    columns = [
        Column("leader.code", msg("Balance responsible party"), search=True),
        Column("member.code", msg("Member"), search=True),
        Column("member.name", msg("Name"), search=True),
        *_parts.PERIOD,
    ]
    return web.Table(title or msg("Group members"), rows, columns, empty=msg("There is no membership to show."))


def _sides() -> dict[str, Any]:
    return {
        "member": _parts.participant_choice(msg("Member")),
        "leader": _parts.participant_choice(msg("Balance responsible party")),
    }


class Groups(_parts.RegisterPage):
    roles, title, picker = (*OPERATORS, Role.PARTICIPANT), msg("Balance responsible groups"), "day"

    def blocks(self) -> web.Blocks:
        self.subtitle = msg("A participant outside any group answers for its own balance (DUY 20).")
        yield table(directory.memberships(actor=self.actor, day=self.day))
        later = directory.memberships(actor=self.actor).filter(valid_from__gt=self.day)
        if later.exists():
            yield table(later, msg("Members from a later day"))
        if self.actor.role is not Role.SYSTEM_OPERATOR:
            yield self._applications()
        if self.may_edit:
            yield web.Row(*self._operators_forms())
        elif self.may_apply:
            yield web.Row(*self._participants_forms())

    def _applications(self) -> web.Table:
        def action(label: web.Label, operation: Any, when: Any) -> web.RowAction:
            return web.RowAction(label, lambda row: operation(actor=self.actor, application_id=row.pk), when=when)

        def awaits_me(row: Any) -> bool:
            return bool(row.state == RequestState.PROPOSED and row.awaited_id == self.actor.participant_id)

        actions = []
        if self.may_edit:
            actions = [action(msg("Approve"), group_applications.approve, lambda row: row.state == RequestState.FILED)]
        elif self.may_apply:
            actions = [
                action(msg("Agree"), group_applications.agree, awaits_me),
                action(msg("Withdraw"), group_applications.withdraw, lambda row: row.state in PENDING),
            ]
        columns = [
            Column("leader.code", msg("Balance responsible party"), search=True),
            Column("member.code", msg("Member"), search=True),
            Column("state", msg("State"), choices=RequestState, tones=TONES),
            Column("proposed_at", msg("Proposed")),
            Column("valid_from", msg("Valid from")),
            Column("reason", msg("Reason")),
        ]
        rows = requests.group_applications(actor=self.actor)
        return web.Table(
            msg("Applications"), rows, columns, actions=actions, empty=msg("Nobody has applied to join a group.")
        )

    def _participants_forms(self) -> Iterator[web.Form]:
        yield web.Form(
            msg("Apply jointly"),
            _sides(),
            partial(group_applications.propose, actor=self.actor),
            help=msg("Once the other side agrees and the market operator approves, it holds from the next month."),
            button=msg("Propose"),
        )
        month = calendar.add_months(clock.today(), 1)
        staying = directory.memberships(actor=self.actor).exclude(valid_to__lte=month)
        if members := {row.member.code: row.member.name for row in staying}:
            yield web.Form(
                msg("Give notice of leaving"),
                {"member": fields.Choice(msg("Member"), list(members.items())), **_parts.to_day()},
                partial(groups.give_notice, actor=self.actor),
                initial={"valid_to": month},
                help=msg(
                    "To leave from {first}, give notice by {day}.", first=month, day=groups.last_notice_day(month)
                ),
                button=msg("Give notice"),
            )

    def _operators_forms(self) -> Iterator[web.Form]:
        pending = requests.group_applications(actor=self.actor).filter(state__in=PENDING)
        if choices := [(row.pk, f"{row.member.code} → {row.leader.code}") for row in pending]:
            yield web.Form(
                msg("Refuse an application"),
                {"application_id": fields.Choice(msg("Application"), choices), "reason": fields.Text(msg("Reason"))},
                partial(group_applications.refuse, actor=self.actor),
                button=msg("Refuse"),
            )
        yield web.Form(
            msg("Join a group"),
            {**_sides(), **_parts.from_day(next_month=True)},
            partial(groups.join_group, actor=self.actor),
            button=msg("Join"),
        )
        yield web.Form(
            msg("Leave a group"),
            {"member": _parts.participant_choice(msg("Member")), **_parts.to_day()},
            partial(groups.leave_group, actor=self.actor),
            button=msg("Leave"),
        )
