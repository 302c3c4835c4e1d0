"""Files that are handed to a worker, so that a large one does not hold up its sender."""

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import QuerySet

from mms.core import audit, calendar, clock, tables, timetable
from mms.core.actors import Actor, Role
from mms.core.errors import Refusal, not_found, refusal
from mms.core.models import Run
from mms.core.text import Message, in_all_languages, msg
from settlement.metering import imports
from settlement.metering.models import Upload
from settlement.metering.operations import Receipt
from settlement.metering.rules.readings import CORRECTIONS_DUE
from settlement.metering.rules.uploads import STORE_UPLOAD, UploadKind, UploadStatus

_PART_ROWS = 50_000
_FORMATS = {
    UploadKind.READINGS: (imports.LAYOUT, imports.store_readings),
    UploadKind.TOTALS: (imports.TOTALS_LAYOUT, imports.store_totals),
}


def visible_to(*, actor: Actor) -> QuerySet[Upload]:
    actor.require(Role.METER_READER, Role.MARKET_OPERATOR)
    rows = Upload.objects.defer("content").select_related("run").order_by("-id")
    return rows if actor.region_id is None else rows.filter(region_id=actor.region_id)


def get(*, actor: Actor, upload_id: int) -> Upload:
    if found := visible_to(actor=actor).filter(pk=upload_id).first():
        return found
    raise not_found(msg("There is no upload {number}.", number=upload_id))


def percent_done(upload: Upload) -> int:
    if upload.status != UploadStatus.WAITING:
        return 100
    percent = timetable.progress(upload.run).get("percent")
    return percent if isinstance(percent, int) else 0


@transaction.atomic
def hand_in(*, actor: Actor, kind: UploadKind, file: UploadedFile, decimal_mark: str | None = None) -> Upload:
    """The deadlines of the 4th and the 10th wait for a file that was handed in before them."""
    actor.require(Role.METER_READER)
    content = file.read(tables.MAX_BYTES + 1)
    if not 0 < len(content) <= tables.MAX_BYTES:
        raise refusal(msg("The file is empty, or larger than {limit} MB.", limit=tables.MAX_BYTES >> 20), field="file")
    now = timetable.hold_gate(CORRECTIONS_DUE, calendar.add_months(clock.today(), -1))
    upload = Upload.objects.create(
        run=timetable.request(STORE_UPLOAD, clock.today()),
        kind=kind,
        name="".join(filter(str.isprintable, file.name or ""))[-200:],
        content=content,
        decimal_mark=decimal_mark or "",
        region_id=actor.region_id,
        received_at=now,
        received_from=actor.name,
    )
    audit.record(actor, "metering.hand_in", upload.pk, kind=kind, size_bytes=len(content))
    return upload


def store(run: Run) -> Message:
    """Store all of the run's file or none of it, with the rights that its sender had."""
    upload = Upload.objects.get(run=run)
    try:
        with transaction.atomic():
            upload.status, upload.outcome = UploadStatus.STORED, in_all_languages(_load(upload, run))
    except Refusal as refused:
        upload.status, upload.outcome = UploadStatus.REFUSED, in_all_languages(refused)
    upload.content = b""
    upload.save(update_fields=["status", "outcome", "content"])
    return msg("Upload {number}: {status}.", number=upload.pk, status=UploadStatus(upload.status).label)


def _load(upload: Upload, run: Run) -> Message:
    layout, store_rows = _FORMATS[UploadKind(upload.kind)]
    sender = Actor(Role.METER_READER, upload.received_from, region_id=upload.region_id)
    table = tables.read(bytes(upload.content), upload.name, layout, decimal_mark=upload.decimal_mark or None)
    if not table:
        raise refusal(msg("The file has a header but no rows."), file=upload.name)
    # A meter's rows stay in one part, so that its month gets one version and its repeats are seen.
    part_of: dict[str, int] = {}
    count = -(-len(table) // _PART_ROWS)
    parts = table.group_with(lambda row: part_of.setdefault(row["meter"], len(part_of) % count))
    receipt = Receipt(0, 0, 0)
    for part in parts.values():
        receipt += store_rows(actor=sender, table=part, received_at=upload.received_at)
        timetable.report_progress(run, percent=100 * receipt.readings // len(table))
    return receipt.summary
