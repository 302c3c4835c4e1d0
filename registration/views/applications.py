"""Applying to join the market, and the market operator's review."""

from collections.abc import Iterator
from dataclasses import fields as fields_of
from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse

from mms.core import clock, visitors, web
from mms.core.actors import Role
from mms.core.text import msg
from mms.core.web import Column, fields
from registration.models import Application
from registration.operations import applying, reviewing
from registration.queries import applications
from registration.rules.joining import LICENCES, REQUIRED_PAPERS, ApplicationState, Paper
from registration.rules.kinds import Licence
from registration.views import _parts

_TONES: dict[Any, web.Tone] = {"in_review": "info", "incomplete": "warn", "accepted": "good", "refused": "bad"}


def _form() -> dict[str, Any]:
    return {
        "name": fields.Text(msg("Legal name")),
        "tax_number": fields.Text(msg("Tax number (VKN)")),
        "licence": fields.Choice(msg("Licence type"), [(licence, licence.label) for licence in LICENCES]),
        "licence_number": fields.Text(msg("Licence number")),
        "address": fields.Text(msg("Address"), max_length=300),
        "contact": fields.Text(msg("Authorised person")),
        "email": fields.Text(msg("E-mail"), help=msg("Decisions and your first user's invitation go here.")),
    }


def _file(application: Application, *, downloads: bool) -> Iterator[web.Block]:
    state, company = ApplicationState(application.state), application.participant
    progress: list[tuple[web.Label, object]] = [
        (msg("State"), web.Badge(state.label, _TONES.get(state, "muted"))),
        (msg("Filed"), application.filed_at),
    ]
    if application.due_on:
        label = msg("Review due by") if state is ApplicationState.IN_REVIEW else msg("To be completed by")
        progress.append((label, application.due_on))
    if application.authority_informed_at:
        progress += [
            (msg("Authority informed"), application.authority_informed_at),
            (msg("Letter to the Authority"), application.authority_letter),
        ]
    if company:
        progress += [(msg("Participant code"), company.code), ("EIC", company.eic)]
    progress += [(msg("Authorised person"), application.contact), (msg("E-mail"), application.email)]
    details = [
        (msg("Legal name"), application.name),
        (msg("Tax number (VKN)"), application.tax_number),
        (msg("Licence type"), Licence(application.licence).label),
        (msg("Licence number"), application.licence_number),
        (msg("Address"), application.address),
    ]
    yield web.Row(web.Facts(msg("Application"), progress), web.Facts(msg("Company"), details))

    def address(row: Any) -> str:
        return web.url("registration:application-document", application.pk, row.document_id)

    papers = [
        Column(lambda row: Paper(row.paper).label, msg("Document")),
        Column("document.name", msg("File"), link=address if downloads else None),
        Column("document.uploaded_at", msg("Received")),
    ]
    yield web.Table(msg("Documents"), list(application.documents.select_related("document")), papers)
    steps = [
        Column("at", msg("Time")),
        Column(lambda row: ApplicationState(row.state).label, msg("State")),
        Column("note", msg("Note")),
    ]
    yield web.Table(msg("History"), application.steps.all(), steps)


class _VisitorPage(web.Page):
    roles, template, styles = web.PUBLIC, "registration/applicant.html", ("registration/applicant.css",)


class Apply(_VisitorPage):
    title = msg("Apply to join the market")

    def blocks(self) -> web.Blocks:
        yield web.Form(
            msg("Legal entity registration form"),
            {**_form(), **{paper.value: fields.File(paper.label) for paper in REQUIRED_PAPERS}},
            self._apply,
            help=msg("For holders of a licence (DUY 26). You need no account."),
            button=msg("Apply"),
            done=msg("Your application is filed."),
            then=lambda key: web.url("registration:my-application", key),
        )

    def _apply(self, **values: Any) -> str:
        files = {paper: values.pop(paper) for paper in REQUIRED_PAPERS}
        visitor = visitors.network_of(self.request)
        return applying.apply(details=applying.Details(**values), files=files, visitor=visitor)


class MyApplication(_VisitorPage):
    title = msg("Your application")

    def blocks(self) -> web.Blocks:
        key = self.kwargs["key"]
        application = applications.by_key(key)
        if application.is_open:
            yield web.Note(
                msg("Bookmark this page and keep its address secret: it is the only key to your application.")
            )
        if application.participant:
            yield web.Note(msg("Welcome. Follow the invitation in your e-mail, then accept the agreements."), "good")
        yield from _file(application, downloads=False)
        if not application.is_open:
            return
        upload = {"paper": fields.Choice(msg("Kind of document"), Paper), "file": fields.File(msg("File"))}
        yield web.Form(msg("Add a document"), upload, partial(applying.add_document, key=key), button=msg("Add"))
        if application.state == ApplicationState.INCOMPLETE:
            yield web.Form(
                msg("Complete the application"),
                {**_form(), "note": fields.Text(msg("What you have supplied"), lines=3)},
                lambda note, **values: applying.complete(key=key, details=applying.Details(**values), note=note),
                initial={field.name: getattr(application, field.name) for field in fields_of(applying.Details)},
                help=msg("Add the missing documents first."),
                button=msg("Send for review"),
            )
        withdraw = partial(applying.withdraw, key=key)
        yield web.Buttons(web.Action(msg("Withdraw"), withdraw, confirm=msg("Withdraw this application?")))


class Applications(web.Page):
    roles, title = (Role.MARKET_OPERATOR,), msg("Applications")

    def blocks(self) -> web.Blocks:
        columns = [
            Column("name", msg("Company"), search=True, link=lambda row: web.url("registration:application", row.pk)),
            Column("state", msg("State"), choices=ApplicationState, tones=_TONES),
            Column("due_on", msg("Due by")),
            Column("tax_number", msg("Tax number (VKN)"), search=True),
            Column("licence", msg("Licence"), choices=Licence),
            Column("filed_at", msg("Filed")),
        ]
        rows = applications.every(actor=self.actor)
        empty = msg("Nobody has applied. Companies apply through the link on the sign-in page.")
        yield web.Table(msg("Applications to join the market"), rows, columns, empty=empty)


class Review(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    title: web.Label = msg("Application")

    def blocks(self) -> web.Blocks:
        application = applications.one(actor=self.actor, **self.kwargs)
        self.title, self.subtitle = application.name, msg("Application {number}", number=application.pk)
        in_review, this = application.state == ApplicationState.IN_REVIEW, {"actor": self.actor, **self.kwargs}
        if in_review and application.due_on and application.due_on < clock.today():
            yield web.Note(msg("The review was due by {day} (DUY 27(1)).", day=application.due_on), "bad")
        yield from _file(application, downloads=True)
        forms = []
        if in_review:
            code = {"code": fields.Text(msg("Participant code"), help=_parts.CODE_HINT)}
            missing = {"missing": fields.Text(msg("What is missing"), lines=3)}
            forms += [
                web.Form(msg("Accept"), code, partial(reviewing.accept, **this), button=msg("Accept")),
                web.Form(msg("Ask for more"), missing, partial(reviewing.ask, **this), button=msg("Ask")),
            ]
        if application.is_open:
            reason = {"reason": fields.Text(msg("Reason"), lines=3)}
            forms.append(web.Form(msg("Refuse"), reason, partial(reviewing.refuse, **this), button=msg("Refuse")))
            yield web.Row(*forms)
        elif application.state == ApplicationState.LAPSED and not application.authority_informed_at:
            yield web.Form(
                msg("Inform the Authority"),
                {"reference": fields.Text(msg("Date and number of your letter"))},
                partial(reviewing.record_authority_informed, **this),
                help=msg("MMS sends nothing to the Authority. Write to it, and record that here (DUY 27(4))."),
                button=msg("Record"),
            )


class Download(web.Page):
    roles = (Role.MARKET_OPERATOR,)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return web.download_document(applications.document(actor=self.actor, **kwargs))
