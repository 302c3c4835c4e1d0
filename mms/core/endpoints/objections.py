"""Filing, reading and deciding objections."""

from django.db.models import QuerySet
from rest_framework import serializers

from mms.core import api, objections
from mms.core.actors import OPERATORS, Role
from mms.core.models import Objection


class FilingShape(api.Shape):
    kind = api.Text(help_text="One of the names that `/objections/kinds/` lists.")
    subject_id = api.Whole(min_value=1, max_value=2**63 - 1, help_text="The id of what is objected to.")
    grounds = api.Text()


class ObjectionShape(FilingShape):
    id = serializers.IntegerField()
    participant = api.Text(source="participant.code")
    title = api.Wording()
    day = api.Day()
    filed_at = api.Instant()
    decide_by = api.Instant()
    status = api.Choice(Objection.Status)
    decision = api.Text(allow_blank=True)
    decided_at = api.Instant(allow_null=True)


class ObjectionQuery(api.Shape):
    status = api.Choice(Objection.Status, required=False)
    kind = api.Text(required=False)


class DecisionShape(api.Shape):
    uphold = api.Flag()
    decision = api.Text(help_text="The reasons.")


class KindShape(api.Shape):
    name = api.Text()
    title = api.Wording()
    decider = api.Choice(Role)


class Objections(api.Endpoint):
    roles = (Role.PARTICIPANT, *OPERATORS)

    @api.handles(query=ObjectionQuery, returns=ObjectionShape, paged=True)
    def get(self, **filters: object) -> QuerySet[Objection]:
        """List the objections that I filed, or that I decide."""
        return objections.visible_to(actor=self.actor).filter(**filters)

    @api.handles(body=FilingShape, returns=ObjectionShape, status=201)
    def post(self, kind: str, subject_id: int, grounds: str) -> Objection:
        """File an objection."""
        return objections.file(actor=self.actor, kind=kind, subject_id=subject_id, grounds=grounds)


class Kinds(api.Endpoint):
    roles = Objections.roles

    @api.handles(returns=KindShape, many=True)
    def get(self) -> list[objections.Kind]:
        """List what can be objected to."""
        return list(objections.kinds().values())


class OneObjection(api.Endpoint):
    roles = Objections.roles

    @api.handles(returns=ObjectionShape)
    def get(self, objection_id: int) -> Objection:
        """Read an objection."""
        return objections.get(actor=self.actor, objection_id=objection_id)


class Decision(api.Endpoint):
    roles = OPERATORS

    @api.handles(body=DecisionShape, returns=ObjectionShape)
    def post(self, objection_id: int, uphold: bool, decision: str) -> Objection:
        """Uphold or reject an objection."""
        return objections.decide(actor=self.actor, objection_id=objection_id, uphold=uphold, decision=decision)
