"""Participants."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from mms.core import web
from mms.core.actors import OPERATORS, USER_ROLES, Role
from mms.core.text import msg
from mms.core.web import Column, fields
from registration import imports
from registration.models import Participant
from registration.operations import participants
from registration.queries import directory, opening
from registration.rules.kinds import Licence
from registration.views import _parts, groups, units


def page_of(participant: Participant) -> str:
    return web.url("registration:participant", participant.code)


def _details() -> dict[str, Any]:
    return {
        "name": fields.Text(msg("Legal name")),
        "tax_number": fields.Text(msg("Tax number (VKN)"), required=False),
        "address": fields.Text(msg("Address"), required=False, max_length=300),
    }


class Participants(_parts.RegisterPage):
    roles, title, picker = USER_ROLES, msg("Participants"), "day"

    def blocks(self) -> web.Blocks:
        if self.may_edit:
            yield web.Buttons(web.Link(msg("Register participants"), web.url("registration:new-participant")))
        link = page_of if self.actor.role in OPERATORS else None
        columns = [
            Column("code", msg("Code"), search=True, link=link),
            Column("name", msg("Name"), search=True),
            Column("licence", msg("Licence"), choices=Licence),
            Column("eic", "EIC", search=True),
            Column("day_ahead", msg("Day-ahead market")),
            *_parts.PERIOD,
        ]
        yield web.Table(
            msg("Registered on {day}", day=self.day),
            directory.participants(day=self.day),
            columns,
            empty=msg("Nobody is registered on this day."),
        )
        later = directory.participants().filter(valid_from__gt=self.day)
        if later.exists():
            yield web.Table(msg("Registered from a later day"), later, [*columns[:3], *_parts.PERIOD])


class NewParticipant(web.Page):
    roles, title = (Role.MARKET_OPERATOR,), msg("Register participants")

    def blocks(self) -> web.Blocks:
        form = web.Form(
            msg("One participant"),
            {
                **_parts.code(),
                **_details(),
                "licence": fields.Choice(msg("Licence"), Licence),
                **_parts.from_day(),
                **_parts.to_day(required=False),
                "day_ahead": fields.Flag(msg("Takes part in the day-ahead market")),
            },
            submit=partial(participants.register_participant, actor=self.actor),
            button=msg("Register"),
            done=msg("The participant is registered."),
            then=page_of,
        )
        yield web.Row(form, web.Upload(imports.PARTICIPANT_FILE, fields=_parts.from_day()))


class ParticipantFile(_parts.RegisterPage):
    roles: Sequence[Role] = (*OPERATORS, Role.PARTICIPANT)
    title: web.Label = msg("Participant")
    picker = "day"

    def company(self) -> Participant:
        return directory.participant(actor=self.actor, code=self.kwargs["code"])

    def blocks(self) -> web.Blocks:
        company = self.company()
        self.title, self.subtitle = company.name, company.code
        facts: list[tuple[web.Label, object]] = [
            ("EIC", company.eic),
            (msg("Licence"), Licence(company.licence).label),
            (msg("Tax number (VKN)"), company.tax_number),
            (msg("Address"), company.address),
            (msg("Valid from"), company.valid_from),
            (msg("Ends on"), company.valid_to),
        ]
        day_ahead = company.day_ahead_participations.order_by("valid_from")
        held = directory.participant_day(actor=self.actor, company=company, day=self.day)
        that_day: list[tuple[web.Label, object]] = [
            (msg("Registered"), held.is_registered),
            (msg("Day-ahead market"), held.day_ahead),
            (msg("Balance responsible party"), (held.leader or company.code) if held.is_registered else None),
            (msg("Group members"), ", ".join(held.members) or None),
            (msg("Units"), ", ".join(held.units) or None),
        ]
        if self.may_edit and opening.participants_without_users(actor=self.actor).filter(pk=company.pk).exists():
            yield web.Note(msg("Nobody can sign in for this participant yet."), "warn")
            invite = web.url("registration:users", participant=company.code)
            yield web.Buttons(web.Link(msg("Invite its administrator"), invite))
        yield web.Row(
            web.Facts(msg("Registration"), facts),
            web.Facts(msg("As of {day}", day=self.day), that_day),
        )
        yield units.table(msg("Units"), directory.unit_registrations(actor=self.actor).filter(participant=company))
        in_groups = directory.memberships(actor=self.actor)
        yield groups.table(in_groups.filter(member=company) | in_groups.filter(leader=company))
        yield web.Table(msg("Day-ahead market"), day_ahead, _parts.PERIOD, empty=msg("It does not take part."))
        if self.may_edit:
            yield web.Row(*self._forms(company))
            yield _parts.ending(partial(participants.end_participant, actor=self.actor, code=company.code), {})

    def _forms(self, company: Participant) -> list[web.Form]:
        return [
            web.Form(
                msg("Details"),
                _details(),
                initial={"name": company.name, "tax_number": company.tax_number, "address": company.address},
                submit=partial(participants.amend_participant, actor=self.actor, code=company.code),
                button=msg("Save details"),
            ),
            web.Form(
                msg("Day-ahead participation"),
                {"takes_part": fields.Flag(msg("Takes part in the day-ahead market")), **_parts.from_day()},
                initial={"takes_part": company.day_ahead_participations.filter(valid_to=None).exists()},
                submit=partial(participants.set_day_ahead, actor=self.actor, code=company.code),
                button=msg("Save participation"),
            ),
        ]


class MyCompany(ParticipantFile):
    roles, title = (Role.PARTICIPANT,), msg("My company")

    def company(self) -> Participant:
        return directory.own_participant(actor=self.actor)
