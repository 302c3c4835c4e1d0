"""Files for a worker."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from mms.core import api, tables
from mms.core.actors import Role
from settlement.metering import uploads
from settlement.metering.models import Upload
from settlement.metering.rules.uploads import UploadKind, UploadStatus


class NewUploadShape(api.Shape):
    kind = api.Choice(UploadKind)
    file = api.File(help_text="CSV, XLSX or XLS.")
    decimal_mark = api.Choice(tables.DecimalMark, required=False, help_text="For columns that leave it in doubt.")


class UploadShape(api.Shape):
    id = api.Whole()
    kind = api.Choice(UploadKind)
    name = api.Text()
    received_at = api.Instant()
    status = api.Choice(UploadStatus)
    percent = serializers.SerializerMethodField()
    outcome = api.Wording()

    def get_percent(self, upload: Upload) -> int:
        return uploads.percent_done(upload)


class Uploads(api.Endpoint):
    roles, parser_classes = (Role.METER_READER, Role.MARKET_OPERATOR), api.WITH_FILES

    @api.handles(returns=UploadShape, paged=True)
    def get(self) -> QuerySet[Upload]:
        """List the files that were handed to a worker, newest first."""
        return uploads.visible_to(actor=self.actor)

    @api.handles(body=NewUploadShape, returns=UploadShape, status=202)
    def post(self, **given: Any) -> Upload:
        """Hand a large file of readings or totals to a worker. It counts as received now."""
        return uploads.hand_in(actor=self.actor, **given)


class OneUpload(api.Endpoint):
    roles = Uploads.roles

    @api.handles(returns=UploadShape)
    def get(self, pk: int) -> Upload:
        """See how far a file is, and what came of it."""
        return uploads.get(actor=self.actor, upload_id=pk)
