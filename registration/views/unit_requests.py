"""Applications for settlement units and balancing units."""

from datetime import date
from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse

from mms.core import clock, web
from mms.core.actors import Role
from mms.core.text import msg
from mms.core.web import Column, fields
from registration.models import BalancingApplication, UnitApplication
from registration.operations import balancing_units, unit_applications
from registration.queries import directory, unit_requests
from registration.rules.kinds import Connection, Fuel, UnitKind
from registration.rules.units import (
    ALWAYS_NEEDED,
    OPEN_STAGES,
    Category,
    Obligation,
    Paper,
    Stage,
    Technical,
    obligation,
)
from registration.views import _parts, units

_PARTIES = (Role.MARKET_OPERATOR, Role.PARTICIPANT)
_TONES: dict[Any, web.Tone] = {Stage.APPROVED: "good", Stage.REFUSED: "bad", Stage.IN_REVIEW: "info"}
_STATE = Column("stage", msg("State"), choices=Stage, tones=_TONES)


def _unit_page(row: UnitApplication) -> str:
    return web.url("registration:unit-application", row.pk)


def _balancing_page(row: BalancingApplication) -> str:
    return web.url("registration:balancing-application", row.pk)


def _course(row: UnitApplication | BalancingApplication) -> list[tuple[web.Label, object]]:
    return [
        (msg("Participant"), row.participant.name),
        (msg("State"), web.Badge(Stage(row.stage).label, _TONES.get(row.stage, ""))),
        (msg("Valid from"), row.valid_from),
        (msg("Applied"), row.applied_at),
        (msg("Decided"), row.decided_at),
        (msg("Reason"), row.reason or None),
    ]


def _refusal_form(submit: partial[Any]) -> web.Form:
    return web.Form(msg("Refusal"), {"reason": fields.Text(msg("Reason"), lines=2)}, submit, button=msg("Refuse"))


class UnitApplications(_parts.RegisterPage):
    roles, title = _PARTIES, msg("Applications for units")

    def blocks(self) -> web.Blocks:
        yield units.tabs(self.actor)
        columns = [
            Column("code", msg("Unit"), link=_unit_page),
            _STATE,
            Column("participant.code", msg("Participant")),
            Column("kind", msg("Kind"), choices=UnitKind),
            Column("valid_from", msg("Valid from")),
            Column("applied_at", msg("Applied")),
        ]
        yield web.Table(
            msg("Applications"),
            unit_requests.unit_applications(actor=self.actor),
            columns,
            empty=msg("Nobody has applied for a unit."),
        )
        if self.may_apply:
            asked = {
                **units.nature_fields(),
                "capacity_kw": fields.Units(msg("Capacity"), places=3, unit="MW"),
                **_parts.from_day(),
                **{paper.value: fields.File(paper.label, required=paper in ALWAYS_NEEDED) for paper in Paper},
            }
            hint = msg("A member of a group applies jointly with its leader, who is asked to countersign (DUY 28(2)).")
            yield web.Form(msg("Apply for a unit"), asked, self._apply, button=msg("Apply"), help=hint, then=_unit_page)

    def _apply(self, **values: Any) -> UnitApplication:
        papers = {paper: file for paper in Paper if (file := values.pop(paper.value, None)) is not None}
        return unit_applications.apply(actor=self.actor, papers=papers, **values)


class OneUnitApplication(_parts.RegisterPage):
    roles, title = _PARTIES, msg("Application for a unit")

    def blocks(self) -> web.Blocks:
        row = unit_requests.unit_application(actor=self.actor, application_id=self.kwargs["application_id"])
        self.subtitle = f"{row.code} · {row.name}" if row.name else row.code
        nature = [
            (msg("Kind"), UnitKind(row.kind).label),
            (msg("Category"), Category(row.category).label if row.category else None),
            (msg("Fuel"), Fuel(row.fuel).label if row.fuel else None),
            (msg("Connection"), Connection(row.connection).label),
            (msg("Zone"), row.zone.code),
            (msg("Capacity (MW)"), units.megawatts(row.capacity_kw)),
        ]
        course = [*_course(row), (msg("Group leader"), row.leader.name if row.leader else None)]
        yield web.Row(web.Facts(msg("Application"), course), web.Facts(msg("Unit"), nature))
        papers = [
            (
                Paper(paper.kind).label,
                web.Link(paper.document.name, web.url("registration:unit-paper", row.pk, paper.kind)),
            )
            for paper in row.papers.select_related("document").order_by("pk")
        ]
        yield web.Facts(msg("Documents"), papers)
        if row.stage not in OPEN_STAGES or not (self.may_edit or self.may_apply):
            return
        this: dict[str, Any] = {"actor": self.actor, "application_id": row.pk}
        if self.actor.participant_id == row.participant_id:
            withdraw = partial(unit_applications.withdraw, **this)
            yield web.Buttons(web.Action(msg("Withdraw"), withdraw, confirm=msg("Withdraw the application?")))
            return
        if not self.may_edit and row.stage == Stage.AWAITING_LEADER:
            yield web.Buttons(web.Action(msg("Countersign"), partial(unit_applications.countersign, **this)))
        completion = self._completion(row) if self.may_edit and row.stage == Stage.IN_REVIEW else None
        yield web.Row(completion, _refusal_form(partial(unit_applications.refuse, **this)))

    def _completion(self, row: UnitApplication) -> web.Form:
        def complete(added: str, subtracted: str, valid_from: date) -> None:
            plus, minus = (codes.replace(",", " ").split() for codes in (added, subtracted))
            unit_applications.complete(
                actor=self.actor, application_id=row.pk, valid_from=valid_from, added=plus, subtracted=minus
            )

        asked = {
            "added": fields.Text(msg("Meters to add"), lines=2),
            "subtracted": fields.Text(msg("Meters to subtract"), lines=2, required=False),
            "valid_from": fields.Day(msg("Valid from"), initial=max(row.valid_from, clock.today())),
        }
        hint = msg("Give the codes of meters that their reader has registered and tested (DUY 28(5)).")
        return web.Form(msg("Completion"), asked, complete, button=msg("Register the unit"), help=hint)


class UnitPaper(web.Page):
    roles = _PARTIES

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return web.download_document(unit_requests.paper(actor=self.actor, **kwargs))


class BalancingApplications(_parts.RegisterPage):
    roles, title, picker = units.READERS, msg("Balancing units"), "day"

    def blocks(self) -> web.Blocks:
        yield units.tabs(self.actor)
        columns = [
            Column("unit.code", msg("Unit"), link=_balancing_page),
            _STATE,
            Column("participant.code", msg("Participant")),
            Column("valid_from", msg("Valid from")),
            Column("due_on", msg("Review due")),
        ]
        yield web.Table(
            msg("Applications"),
            unit_requests.balancing_applications(actor=self.actor),
            columns,
            empty=msg("Nobody has applied for a balancing unit."),
        )
        held = partial(directory.units_by_obligation, actor=self.actor, day=self.day)
        if (missing := held(among=[Obligation.OBLIGED]).filter(is_balancing=False)).exists():
            yield units.table(msg("Must be balancing units, but are not (DUY 22(2))"), missing)
        balancing = directory.unit_registrations(actor=self.actor, day=self.day).filter(is_balancing=True)
        yield units.table(msg("Balancing units on {day}", day=self.day), balancing)
        if not self.may_apply:
            return
        allowed = held(among=[each for each in Obligation if each is not Obligation.EXCLUDED])
        if eligible := {code: code for code in allowed.values_list("unit__code", flat=True)}:
            asked = {
                "unit": fields.Choice(msg("Unit"), eligible),
                **_parts.from_day(),
                **units.technical_fields(),
                "document": fields.File(msg("Provisional acceptance, or the consumer's consent")),
            }
            title = msg("Apply, or propose new parameters")
            yield web.Form(title, asked, self._apply, button=msg("Apply"), then=_balancing_page)

    def _apply(self, **values: Any) -> BalancingApplication:
        technical = Technical(**{name: values.pop(name) for name in units.technical_fields()})
        return balancing_units.apply(actor=self.actor, technical=technical, **values)


class OneBalancingApplication(_parts.RegisterPage):
    roles, title = units.READERS, msg("Application for a balancing unit")

    def blocks(self) -> web.Blocks:
        row = unit_requests.balancing_application(actor=self.actor, application_id=self.kwargs["application_id"])
        self.subtitle = row.unit.code
        course = [
            *_course(row),
            (msg("Review due"), row.due_on),
            (msg("Duty to balance"), obligation(row.unit.kind, row.unit.fuel, row.unit.category).label),
            (msg("Document"), web.Link(row.document.name, web.url("registration:balancing-paper", row.pk))),
        ]
        yield web.Row(web.Facts(msg("Application"), course), units.technical_facts(row))
        this: dict[str, Any] = {"actor": self.actor, "application_id": row.pk}
        if row.stage == Stage.IN_REVIEW and self.actor.role is Role.SYSTEM_OPERATOR:
            yield web.Buttons(web.Action(msg("Approve"), partial(balancing_units.approve, **this)))
            yield _refusal_form(partial(balancing_units.refuse, **this))
        elif row.stage == Stage.IN_REVIEW and self.may_apply:
            withdraw = partial(balancing_units.withdraw, **this)
            yield web.Buttons(web.Action(msg("Withdraw"), withdraw, confirm=msg("Withdraw the application?")))


class BalancingPaper(web.Page):
    roles = units.READERS

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return web.download_document(unit_requests.balancing_application(actor=self.actor, **kwargs).document)
