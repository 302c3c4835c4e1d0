"""Uploaded documents. They have no address of their own: the app that points to one decides who may read it."""

import codecs
import re
from hashlib import sha256
from io import BytesIO
from zipfile import BadZipFile, ZipFile

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from mms.core import clock
from mms.core.actors import Actor
from mms.core.errors import refusal
from mms.core.models import Document, DocumentContent
from mms.core.text import msg

MAX_BYTES = 10 * 2**20
CONTENT_TYPES = {
    "pdf": "application/pdf",
    "png": "image/png",
    "jpg": "image/jpeg",
    "jpeg": "image/jpeg",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
    "txt": "text/plain",
}
LIMITS = msg("PDF, PNG, JPEG, DOCX, XLSX, CSV or TXT, up to {megabytes} MB.", megabytes=MAX_BYTES // 2**20)

_SIGNATURES = {"pdf": b"%PDF-", "png": b"\x89PNG\r\n\x1a\n", "jpg": b"\xff\xd8\xff", "jpeg": b"\xff\xd8\xff"}
_MAIN_PARTS = {"docx": "word/document.xml", "xlsx": "xl/workbook.xml"}
_LONGEST_STEM = 100


@transaction.atomic
def store(*, actor: Actor | None, file: UploadedFile, field: str = "file") -> Document:
    """Check and keep a file. The caller checks the role; a visitor has no `actor`. A refusal points at `field`."""
    stem, _, extension = re.split(r"[/\\]", file.name or "")[-1].rpartition(".")
    extension = extension.lower()
    if extension not in CONTENT_TYPES:
        raise refusal(msg("This type of file is not taken. Give {limits}", limits=LIMITS), field=field)
    file.seek(0)
    data = file.read(MAX_BYTES + 1)
    if not data:
        raise refusal(msg("The file is empty."), field=field)
    if len(data) > MAX_BYTES:
        raise refusal(msg("The file is larger than {megabytes} MB.", megabytes=MAX_BYTES // 2**20), field=field)
    if not _is_of_type(data, extension):
        raise refusal(msg("The file is named as {type}, but its content is not.", type=extension.upper()), field=field)
    safe_stem = re.sub(r"[^\w ()-]+", "_", stem)[:_LONGEST_STEM].strip(" _-") or "document"
    document = Document.objects.create(
        name=f"{safe_stem}.{extension}",
        content_type=CONTENT_TYPES[extension],
        size_bytes=len(data),
        sha256=sha256(data).hexdigest(),
        uploaded_at=clock.now(),
        uploaded_by=actor.name if actor else "",
    )
    DocumentContent.objects.create(document=document, data=data)
    return document


def content(document: Document) -> bytes:
    return bytes(DocumentContent.objects.get(document=document).data)


def _is_of_type(data: bytes, extension: str) -> bool:
    if extension in _SIGNATURES:
        return data.startswith(_SIGNATURES[extension])
    if extension in _MAIN_PARTS:
        parts = _parts(data)
        return _MAIN_PARTS[extension] in parts and not any(part.lower().endswith("vbaproject.bin") for part in parts)
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16" if is_wide else "utf-8-sig", errors="replace")
    return not re.search(r"[\x00-\x08\x0e-\x19]", text) and not text.lstrip().startswith("<")


def _parts(data: bytes) -> list[str]:
    """The names in an Office file. Nothing is unpacked."""
    try:
        with ZipFile(BytesIO(data)) as archive:
            return archive.namelist() if data.startswith(b"PK") else []
    except (BadZipFile, NotImplementedError, ValueError):
        return []
