"""Objections: the list, one objection with its decision, and filing."""

from collections.abc import Iterator
from functools import partial

from django.db import transaction
from django.http import HttpRequest, HttpResponse

from mms.core import clock, consultations, objections, web
from mms.core.actors import OPERATORS, Role
from mms.core.models import Consultation, Objection
from mms.core.text import in_my_language, msg
from mms.core.views.consultations import TONES as CONSULTATION_TONES
from mms.core.web import Column, fields

_ROLES = (Role.PARTICIPANT, *OPERATORS)
_TONES: dict[str, web.Tone] = {"open": "warn", "upheld": "good", "rejected": "muted"}


def _page(objection: Objection) -> str:
    return web.url("core:objection", objection.pk)


def _time_left(objection: Objection) -> web.Badge | web.Countdown | None:
    if objections.is_overdue(objection):
        return web.Badge(msg("Overdue"), "bad")
    return web.Countdown(objection.decide_by) if objection.status == Objection.Status.OPEN else None


class Objections(web.Page):
    roles = _ROLES
    title = msg("Objections")

    def blocks(self) -> web.Blocks:
        is_participant, queue = self.actor.role is Role.PARTICIPANT, objections.queue(actor=self.actor)
        undecided = queue.filter(status=Objection.Status.OPEN)
        unanswered = Consultation.objects.filter(objection__in=undecided, answered_at=None)
        consulting = set(unanswered.values_list("objection_id", flat=True))
        if is_participant:
            self.subtitle = msg("To object to something, open its page and choose Object.")
        else:
            overdue = undecided.filter(decide_by__lt=clock.now()).count()
            yield web.Tiles(
                web.Tile(msg("Open"), undecided.count()),
                web.Tile(msg("Overdue"), overdue, tone="bad" if overdue else ""),
                web.Tile(msg("Awaiting an answer"), len(consulting)),
            )
        columns = [
            Column("id", msg("Number"), link=_page, search=True),
            None if is_participant else Column("participant.code", msg("Participant")),
            Column("title", msg("Subject"), "wording", link=_page),
            Column("status", msg("Status"), choices=Objection.Status, tones=_TONES),
            Column("kind", msg("Kind"), choices={name: kind.title for name, kind in objections.kinds().items()}),
            Column("decide_by", msg("Decision due")),
            Column(_time_left, msg("Time left")),
            Column(lambda row: row.pk in consulting or None, msg("Consulting")),
        ]
        yield web.Table(self.title, queue, columns, empty=msg("There are no objections."))


class OneObjection(web.Page):
    roles = _ROLES

    def blocks(self) -> web.Blocks:
        objection = objections.get(actor=self.actor, objection_id=self.kwargs["objection_id"])
        self.title = msg("Objection {number}", number=objection.pk)
        is_open, is_decider = objection.status == Objection.Status.OPEN, self.actor.role is not Role.PARTICIPANT
        yield web.Row(_facts(objection), self._disputed_line(objection))
        if not is_open:
            decided = [(msg("Decided"), objection.decided_at), (msg("Reasons"), objection.decision)]
            yield web.Facts(msg("Decision"), decided)
        yield from self._attachments(objection)
        yield from self._consultations(objection)
        if is_open and (is_decider or objections.find_kind(objection.kind).duty in self.actor.duties):
            yield web.Form(
                msg("Attach a document"),
                {"file": fields.File(msg("File"))},
                partial(objections.attach, actor=self.actor, objection_id=objection.pk),
                button=msg("Attach"),
                done=msg("The document was attached."),
                help=msg("Both the participant and the operator can read it."),
                folded=True,
            )
        if is_open and is_decider:
            yield self._consult(objection)
            yield self._decide(objection)

    def _disputed_line(self, objection: Objection) -> web.Block | None:
        if (evidence := objections.evidence(actor=self.actor, objection_id=objection.pk)) is None:
            return None
        inputs = [(step.term, web.Link(step.value, step.link) if step.link else step.value) for step in evidence.steps]
        return web.Facts(msg("Disputed line"), [(msg("Line"), web.Link(evidence.title, evidence.link)), *inputs])

    def _attachments(self, objection: Objection) -> Iterator[web.Block]:
        if attached := list(objections.attachments(actor=self.actor, objection_id=objection.pk)):
            columns = [
                Column(
                    "document.name",
                    msg("Document"),
                    link=lambda row: web.url("core:objection-attachment", objection.pk, row.pk),
                ),
                Column(lambda row: Role(row.role).label, msg("From")),
                Column("document.uploaded_at", msg("Attached")),
            ]
            yield web.Table(msg("Attachments"), attached, columns)

    def _consultations(self, objection: Objection) -> Iterator[web.Block]:
        for asked in consultations.of_objection(actor=self.actor, objection_id=objection.pk):
            facts: list[tuple[web.Label, object]] = [
                (msg("Status"), web.Badge(asked.state.label, CONSULTATION_TONES[asked.state])),
                (msg("Region"), asked.region),
                (msg("Asked"), asked.asked_at),
                (msg("Question"), asked.question),
                (msg("Answered"), asked.answered_at),
                (msg("Answer"), asked.answer),
            ]
            title = msg("Consultation: {role}", role=asked.role.label)
            yield web.Facts(title, [(label, value) for label, value in facts if value])

    def _consult(self, objection: Objection) -> web.Block:
        others = {role: role.label for role in consultations.CONSULTED if role is not self.actor.role}
        regions = {code: code for code in consultations.regions()}
        return web.Form(
            msg("Consult the system operator or a meter reader"),
            {
                "role": fields.Choice(msg("Ask"), others),
                "region": fields.Choice(msg("The meter reader's region"), regions, required=False),
                "question": fields.Text(msg("Question"), lines=4),
            },
            partial(consultations.ask, actor=self.actor, objection_id=objection.pk),
            button=msg("Send the question"),
            done=msg("Your question was sent."),
            help=msg("They see your question, the participant and the disputed hour. Leave amounts of money out."),
            folded=True,
        )

    def _decide(self, objection: Objection) -> web.Block:
        return web.Form(
            msg("Decision"),
            {
                "uphold": fields.Choice(msg("Outcome"), {True: msg("Uphold"), False: msg("Reject")}),
                "decision": fields.Text(msg("Reasons"), lines=5),
            },
            partial(objections.decide, actor=self.actor, objection_id=objection.pk),
            button=msg("Decide"),
            done=msg("The decision was sent to the participant."),
        )


def _facts(objection: Objection) -> web.Block:
    subject, status = in_my_language(objection.title), Objection.Status(objection.status)
    time_left = _time_left(objection)
    return web.Facts(
        msg("Objection"),
        [
            (msg("Subject"), web.Link(subject, objection.link) if objection.link else subject),
            (msg("Participant"), f"{objection.participant.code} · {objection.participant.name}"),
            (msg("Status"), web.Badge(status, _TONES[status])),
            (msg("Filed"), objection.filed_at),
            (msg("Decision due"), objection.decide_by),
            *([(msg("Time left"), time_left)] if time_left else []),
            (msg("Grounds"), objection.grounds),
        ],
    )


class Attachment(web.Page):
    roles = _ROLES

    def get(self, request: HttpRequest, *args: object, **kwargs: object) -> HttpResponse:
        return web.download_document(objections.attachment(actor=self.actor, **self.kwargs).document)


class FileObjection(web.Page):
    roles = (Role.PARTICIPANT,)
    title = msg("File an objection")

    def blocks(self) -> web.Blocks:
        kind, subject_id = objections.find_kind(self.kwargs["kind"]), self.kwargs["subject_id"]
        title: web.Link | web.Label = kind.title
        if self.request.method != "POST":  # A post is admitted by the operation, and keeps its text if it is late.
            with transaction.atomic():
                subject = kind.admit(self.actor, subject_id)
            title = web.Link(subject.title, subject.link) if subject.link else subject.title
        yield web.Facts("", [(msg("Subject"), title)])
        yield web.Form(
            msg("Your objection"),
            {"grounds": fields.Text(msg("Grounds"), lines=6, help=msg("Say what is wrong, and what it should be."))},
            partial(objections.file, actor=self.actor, kind=kind.name, subject_id=subject_id),
            button=msg("File the objection"),
            done=msg("Your objection was filed."),
            then=_page,
        )
