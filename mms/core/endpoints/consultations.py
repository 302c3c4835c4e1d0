"""Asking the system operator or a meter reader about an objection, and answering (DUY 133(3))."""

from mms.core import api, consultations
from mms.core.actors import OPERATORS, Role
from mms.core.consultations import Question, State


class ConsultingShape(api.Shape):
    role = api.Choice(Role, help_text="`system_operator` or `meter_reader`.")
    region = api.Text(required=False, help_text="The meter reader's region.")
    question = api.Text()


class ConsultationAnswerShape(api.Shape):
    answer = api.Text()


class ConsultationShape(ConsultingShape):
    id = api.Whole()
    objection_id = api.Whole()
    participant = api.Text()
    day = api.Day(allow_null=True)
    hour = api.Whole(allow_null=True)
    asked_at = api.Instant()
    decide_by = api.Instant()
    state = api.Choice(State)
    answer = api.Text(allow_blank=True)
    answered_at = api.Instant(allow_null=True)


class OfObjection(api.Endpoint):
    roles = (Role.PARTICIPANT, *OPERATORS)

    @api.handles(returns=ConsultationShape, many=True)
    def get(self, objection_id: int) -> list[Question]:
        """List an objection's consultations. The participant gets them without question and answer."""
        return consultations.of_objection(actor=self.actor, objection_id=objection_id)

    @api.handles(body=ConsultingShape, returns=ConsultationShape, status=201)
    def post(self, objection_id: int, role: Role, question: str, region: str | None = None) -> Question:
        """Consult the system operator or a meter reader about an objection that I decide."""
        return consultations.ask(
            actor=self.actor, objection_id=objection_id, role=role, question=question, region=region
        )


class Consultations(api.Endpoint):
    roles = consultations.CONSULTED

    @api.handles(returns=ConsultationShape, paged=True)
    def get(self) -> list[Question]:
        """List the questions put to me, the unanswered ones first."""
        return consultations.asked_of(actor=self.actor)


class Answer(api.Endpoint):
    roles = consultations.CONSULTED

    @api.handles(body=ConsultationAnswerShape, returns=ConsultationShape)
    def post(self, consultation_id: int, answer: str) -> Question:
        """Answer a question, once."""
        return consultations.answer(actor=self.actor, consultation_id=consultation_id, answer=answer)
