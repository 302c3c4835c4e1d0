"""Filing, reading and deciding objections."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from mms.core import api, objections, web
from mms.core.actors import OPERATORS, Role
from mms.core.errors import not_found
from mms.core.models import Objection, ObjectionAttachment
from mms.core.text import msg


class DisputedShape(api.Shape):
    item = api.Text()
    zone = api.Text(required=False, allow_blank=True, help_text="Needed where the item has a line in several zones.")
    day = api.Day(required=False, allow_null=True)
    hour = api.Whole(required=False, allow_null=True)


class _SubjectShape(api.Shape):
    kind = api.Text(help_text="One of the names that `/objections/kinds/` lists.")
    subject_id = api.Whole(min_value=1, max_value=2**63 - 1, help_text="The id of what is objected to.")
    grounds = api.Text()


class FilingShape(_SubjectShape):
    disputed = DisputedShape(required=False, allow_null=True, help_text="The line of a statement that is disputed.")


class ObjectionShape(_SubjectShape):
    id = serializers.IntegerField()
    participant = api.Text(source="participant.code")
    title = api.Wording()
    day = api.Day()
    filed_at = api.Instant()
    decide_by = api.Instant()
    status = api.Choice(Objection.Status)
    decision = api.Text(allow_blank=True)
    decided_at = api.Instant(allow_null=True)
    overdue = serializers.SerializerMethodField()
    disputed = serializers.SerializerMethodField()

    def get_overdue(self, objection: Objection) -> bool:
        return objections.is_overdue(objection)

    @extend_schema_field(DisputedShape(allow_null=True))
    def get_disputed(self, objection: Objection) -> object:
        line = objections.disputed_line(objection)
        return DisputedShape(line).data if line else None


class StepShape(api.Shape):
    term = api.Text()
    working = api.Text()
    value = api.Text()
    link = api.Text(allow_blank=True, help_text="The page of what stands behind the term.")


class EvidenceShape(api.Shape):
    title = api.Text()
    link = api.Text()
    steps = StepShape(many=True)


class AttachingShape(api.Shape):
    file = api.File()


class ObjectionAttachmentShape(api.Shape):
    id = api.Whole()
    role = api.Choice(Role)
    document = api.DocumentShape()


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
        """List the objections that I filed, or that I decide: the open ones first, by deadline."""
        return objections.queue(actor=self.actor).filter(**filters)

    @api.handles(body=FilingShape, returns=ObjectionShape, status=201)
    def post(self, kind: str, subject_id: int, grounds: str, disputed: dict[str, Any] | None = None) -> Objection:
        """File an objection."""
        line = objections.Disputed(**disputed) if disputed else None
        return objections.file(actor=self.actor, kind=kind, subject_id=subject_id, grounds=grounds, disputed=line)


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


class DisputedLine(api.Endpoint):
    roles = Objections.roles

    @api.handles(returns=EvidenceShape)
    def get(self, objection_id: int) -> objections.Evidence:
        """Read the line that an objection disputes, with its inputs."""
        if evidence := objections.evidence(actor=self.actor, objection_id=objection_id):
            return evidence
        raise not_found(msg("Objection {number} names no line.", number=objection_id))


class Attachments(api.Endpoint):
    roles, parser_classes = Objections.roles, api.WITH_FILES

    @api.handles(returns=ObjectionAttachmentShape, many=True)
    def get(self, objection_id: int) -> QuerySet[ObjectionAttachment]:
        """List both sides' attachments."""
        return objections.attachments(actor=self.actor, objection_id=objection_id)

    @api.handles(body=AttachingShape, returns=ObjectionAttachmentShape, status=201)
    def post(self, objection_id: int, file: UploadedFile) -> ObjectionAttachment:
        """Attach a document to an open objection."""
        return objections.attach(actor=self.actor, objection_id=objection_id, file=file)


class Attachment(api.Endpoint):
    roles = Objections.roles

    @api.handles(file="application/octet-stream")
    def get(self, objection_id: int, attachment_id: int) -> HttpResponse:
        """Download an attachment."""
        found = objections.attachment(actor=self.actor, objection_id=objection_id, attachment_id=attachment_id)
        return web.download_document(found.document)


class Decision(api.Endpoint):
    roles = OPERATORS

    @api.handles(body=DecisionShape, returns=ObjectionShape)
    def post(self, objection_id: int, uphold: bool, decision: str) -> Objection:
        """Uphold or reject an objection."""
        return objections.decide(actor=self.actor, objection_id=objection_id, uphold=uphold, decision=decision)
