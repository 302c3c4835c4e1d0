"""An upload as an endpoint."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from rest_framework import parsers, serializers

from mms.core import tables
from mms.core.api.endpoint import Endpoint, handles
from mms.core.api.shapes import Choice, Flag, Shape, Whole, Wording
from mms.core.web.upload import Importer


class FileShape(Shape):
    file = serializers.FileField(allow_empty_file=True, help_text="CSV, XLSX or XLS.")
    preview = Flag(default=False, help_text="Check the file, and store nothing.")
    decimal_mark = Choice(tables.DecimalMark, required=False, help_text="For columns that leave it in doubt.")


class ImportedShape(Shape):
    stored = Flag()
    rows = Whole()
    summary = Wording()


class ImportEndpoint(Endpoint):
    """Values from the address, and the fields of the `query` shape, reach the importer as keywords."""

    importer: Importer
    query: type[Shape] | None = None
    parser_classes = (parsers.MultiPartParser,)

    def __init_subclass__(cls) -> None:
        def post(self: ImportEndpoint, file: UploadedFile, preview: bool, **more: Any) -> dict[str, object]:
            imported = self.importer.load(self.actor, file, preview=preview, **more)
            return {"stored": not preview, "rows": len(imported.table), "summary": imported.summary}

        layout = cls.importer.layout
        columns = ", ".join(f"`{column.name}`" for column in layout.columns)
        post.__doc__ = f"Upload a file: {layout.title.template}.\nIts columns are {columns}."
        setattr(cls, "post", handles(query=cls.query, body=FileShape, returns=ImportedShape)(post))  # noqa: B010
