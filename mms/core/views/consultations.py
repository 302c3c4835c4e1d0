"""The questions put to the system operator or a meter reader about objections."""

from functools import partial

from mms.core import calendar, consultations, web
from mms.core.consultations import Question, State
from mms.core.text import msg
from mms.core.web import Column, fields

TONES: dict[str, web.Tone] = {"waiting": "warn", "answered": "good", "lapsed": "muted"}


def _page(question: Question) -> str:
    return web.url("core:consultation", question.id)


class Consultations(web.Page):
    roles = consultations.CONSULTED
    title = msg("Consultations")
    subtitle = msg("Questions put to you before an objection is decided (DUY 133(3)).")

    def blocks(self) -> web.Blocks:
        columns = [
            Column("id", msg("Number"), link=_page),
            Column("participant", msg("Participant")),
            Column("question", msg("Question"), link=_page),
            Column("asked_at", msg("Asked")),
            Column("decide_by", msg("Decision due")),
            Column("state", msg("Status"), choices=State, tones=TONES),
        ]
        questions = consultations.asked_of(actor=self.actor)
        yield web.Table(self.title, questions, columns, key="id", empty=msg("Nobody has asked you anything."))


class OneConsultation(web.Page):
    roles = consultations.CONSULTED

    def blocks(self) -> web.Blocks:
        asked = consultations.get(actor=self.actor, consultation_id=self.kwargs["consultation_id"])
        self.title = msg("Consultation {number}", number=asked.id)
        hour = calendar.hour_label(asked.day, asked.hour) if asked.day and asked.hour is not None else None
        facts: list[tuple[web.Label, object]] = [
            (msg("Status"), web.Badge(asked.state.label, TONES[asked.state])),
            (msg("Participant"), asked.participant),
            (msg("Day"), asked.day),
            (msg("Hour"), hour),
            (msg("Asked"), asked.asked_at),
            (msg("Decision due"), asked.decide_by),
            (msg("Question"), asked.question),
            (msg("Answered"), asked.answered_at),
            (msg("Answer"), asked.answer),
        ]
        yield web.Facts(msg("Question"), [(label, value) for label, value in facts if value])
        if asked.state is State.WAITING:
            yield web.Form(
                msg("Your answer"),
                {"answer": fields.Text(msg("Answer"), lines=5)},
                partial(consultations.answer, actor=self.actor, consultation_id=asked.id),
                button=msg("Send the answer"),
                done=msg("Your answer was sent."),
            )
