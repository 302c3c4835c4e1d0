"""Objections: the list, one objection with its decision, and filing."""

from functools import partial

from django.db import transaction

from mms.core import objections, web
from mms.core.actors import OPERATORS, Role
from mms.core.models import Objection
from mms.core.text import in_my_language, msg
from mms.core.web import Column, fields

_ROLES = (Role.PARTICIPANT, *OPERATORS)
_TONES: dict[str, web.Tone] = {"open": "warn", "upheld": "good", "rejected": "muted"}


def _page(objection: Objection) -> str:
    return web.url("core:objection", objection.pk)


class Objections(web.Page):
    roles = _ROLES
    title = msg("Objections")

    def blocks(self) -> web.Blocks:
        is_participant = self.actor.role is Role.PARTICIPANT
        if is_participant:
            self.subtitle = msg("To object to something, open its page and choose Object.")
        columns = [
            Column("id", msg("Number"), link=_page, search=True),
            None if is_participant else Column("participant.code", msg("Participant")),
            Column("title", msg("Subject"), "wording", link=_page),
            Column("kind", msg("Kind"), choices={name: kind.title for name, kind in objections.kinds().items()}),
            Column("filed_at", msg("Filed")),
            Column("decide_by", msg("Decision due")),
            Column("status", msg("Status"), choices=Objection.Status, tones=_TONES),
        ]
        # The open ones first, the most urgent at the top.
        queue = objections.visible_to(actor=self.actor).order_by("-decided_at", "decide_by", "id")
        yield web.Table(self.title, queue, columns, empty=msg("There are no objections."))


class OneObjection(web.Page):
    roles = _ROLES

    def blocks(self) -> web.Blocks:
        objection = objections.get(actor=self.actor, objection_id=self.kwargs["objection_id"])
        self.title, subject = msg("Objection {number}", number=objection.pk), in_my_language(objection.title)
        status = Objection.Status(objection.status)
        filed = [
            (msg("Subject"), web.Link(subject, objection.link) if objection.link else subject),
            (msg("Participant"), f"{objection.participant.code} · {objection.participant.name}"),
            (msg("Status"), web.Badge(status, _TONES[status])),
            (msg("Filed"), objection.filed_at),
            (msg("Decision due"), objection.decide_by),
            (msg("Grounds"), objection.grounds),
        ]
        yield web.Facts(msg("Objection"), filed)
        if status != Objection.Status.OPEN:
            decided = [(msg("Decided"), objection.decided_at), (msg("Reasons"), objection.decision)]
            yield web.Facts(msg("Decision"), decided)
        elif self.actor.role is not Role.PARTICIPANT:
            yield web.Form(
                msg("Decision"),
                {
                    "uphold": fields.Choice(msg("Outcome"), {True: msg("Uphold"), False: msg("Reject")}),
                    "decision": fields.Text(msg("Reasons"), lines=5),
                },
                partial(objections.decide, actor=self.actor, objection_id=objection.pk),
                button=msg("Decide"),
                done=msg("The decision was sent to the participant."),
            )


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
