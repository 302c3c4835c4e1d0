"""Written warnings and reports to the Authority."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse

from mms.core import clock, web
from mms.core.actors import OPERATORS, Duty, Role
from mms.core.text import Message, in_my_language, msg
from mms.core.web import Column, fields
from registration import report_pdf
from registration.models import WrittenWarning
from registration.operations import violations as operations
from registration.queries import violations
from registration.rules.violations import WarningState
from registration.views import _parts

_TONES: dict[str, web.Tone] = {WarningState.OPEN: "warn", WarningState.REMEDIED: "good", WarningState.REPORTED: "muted"}


def _badge(row: WrittenWarning) -> web.Badge:
    return web.Badge(row.state.label, _TONES.get(row.state, "bad"))


def _address(row: WrittenWarning) -> str:
    return web.url("registration:warning", row.pk)


class Warnings(web.Page):
    roles, title = violations.READERS, msg("Written warnings")
    subtitle = msg("A violation that is not remedied in time is reported to the Authority (DUY 137).")

    def blocks(self) -> web.Blocks:
        columns = [
            Column("id", msg("Number"), link=_address),
            Column("participant.code", msg("Participant"), search=True),
            Column(_badge, msg("State")),
            Column("rule", msg("Rule"), search=True),
            Column("occurred_on", msg("Day of the violation")),
            Column(lambda row: Role(row.issuer).label, msg("Given by")),
            Column("issued_at", msg("Given")),
            Column("remedy_by", msg("Remedy by")),
        ]
        rows = violations.warnings(actor=self.actor)
        yield web.Table(msg("Warnings"), rows, columns, empty=msg("No warning has been given."))
        if self.actor.role in OPERATORS:
            yield web.Form(
                msg("New warning"),
                {
                    "participant": _parts.participant_choice(msg("Participant")),
                    "rule": fields.Text(msg("Rule"), help=msg("The article, such as DUY 69(6).")),
                    "occurred_on": fields.Day(msg("Day of the violation"), initial=clock.today()),
                    "violation": fields.Text(msg("Violation"), lines=4),
                },
                submit=partial(operations.warn, actor=self.actor),
                button=msg("Send the warning"),
                done=msg("The participant has been warned."),
                folded=True,
            )


class OneWarning(web.Page):
    roles, title = violations.READERS, msg("Written warning")

    def blocks(self) -> web.Blocks:
        row = violations.warning(actor=self.actor, warning_id=self.kwargs["warning_id"])
        self.title, self.subtitle = msg("Written warning {number}", number=row.pk), row.participant.name
        if row.state is WarningState.REPORTED:
            yield web.Buttons(web.Link(msg("Download the report"), web.url("registration:warning-report", row.pk)))
        facts: list[tuple[Message, object]] = [
            (msg("State"), _badge(row)),
            (msg("Rule"), row.rule),
            (msg("Day of the violation"), row.occurred_on),
            (msg("Given by"), Role(row.issuer).label),
            (msg("Given"), row.issued_at),
            (msg("Remedy by"), row.remedy_by),
        ]
        if row.repeats:
            facts.append((msg("Earlier warning"), web.Link(str(row.repeats_id), _address(row.repeats))))
        texts = [web.Card(msg("Violation"), web.Note(in_my_language(row.violation), tone="warn"))]
        if row.answered_at:
            texts.append(
                web.Card(msg("The participant's answer of {time}", time=row.answered_at), web.Note(row.answer))
            )
        if row.remedy:
            remedy = web.Note(in_my_language(row.remedy), tone="good")
            texts.append(web.Card(msg("Remedy recorded on {time}", time=row.remedied_at), remedy))
        yield web.Row(web.Facts(msg("Warning"), facts), texts[0])
        yield from texts[1:]
        yield from self._forms(row)

    def _forms(self, row: WrittenWarning) -> list[web.Form]:
        is_issuer = self.actor.role == row.issuer
        may_answer = self.actor.role is Role.PARTICIPANT and Duty.ADMINISTER in self.actor.duties
        steps: list[tuple[bool, Callable[..., WrittenWarning], str, Message, Message]] = [
            (
                may_answer and not row.answered_at,
                operations.answer_warning,
                "answer",
                msg("Your answer"),
                msg("Send the answer"),
            ),
            (
                is_issuer and not row.remedied_at,
                operations.record_remedy,
                "remedy",
                msg("How it was remedied"),
                msg("Record the remedy"),
            ),
            (
                is_issuer and row.state.is_reportable,
                operations.report_to_authority,
                "findings",
                msg("Findings"),
                msg("Report to the Authority"),
            ),
        ]
        return [
            web.Form(
                button,
                {name: fields.Text(label, lines=3)},
                submit=partial(operation, actor=self.actor, warning_id=row.pk),
                button=button,
            )
            for is_open, operation, name, label, button in steps
            if is_open
        ]


class Report(web.Page):
    roles, title = violations.READERS, msg("Report to the Authority")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        report = violations.report(actor=self.actor, warning_id=self.kwargs["warning_id"])
        return web.download(report_pdf.render(report), report_pdf.file_name(report))
