"""Uploads: a template to fill in, a preview that stores nothing, and the import itself."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import render

from mms.core import tables
from mms.core.actors import Actor
from mms.core.errors import Refusal, refusal
from mms.core.text import Message, msg
from mms.core.web import access
from mms.core.web import fields as form_fields
from mms.core.web.block import BLOCK, Scene
from mms.core.web.display import Code, Label
from mms.core.web.downloads import asked_format, download_table
from mms.core.web.forms import Fields, Then, WithFields, succeed

_SAMPLE_ROWS = 5


@dataclass(frozen=True)
class Imported:
    summary: Message
    table: tables.Table


@dataclass(frozen=True)
class Importer:
    """A file format, and `run(actor=, table=, ...)`, which stores a table and returns a message that says what."""

    layout: tables.Layout
    run: Callable[..., object]

    def load(
        self, actor: Actor, file: UploadedFile, *, preview: bool, decimal_mark: str | None = None, **more: object
    ) -> Imported:
        """Store all of the file or none of it. A preview does the same work, and then takes it back."""
        table = tables.read(file.read(tables.MAX_BYTES + 1), file.name or "", self.layout, decimal_mark=decimal_mark)
        if len(table) == 0:
            raise refusal(msg("The file has a header but no rows."), file=file.name or "")
        with transaction.atomic():
            summary = self.run(actor=actor, table=table, **more)
            transaction.set_rollback(preview)
        return Imported(summary if isinstance(summary, Message) else msg("Rows: {count}.", count=len(table)), table)


class Upload(WithFields):
    """The browser keeps the chosen file, and sends it once for the preview and again to store it."""

    template = "core/blocks/upload.html"

    def __init__(
        self,
        importer: Importer,
        *,
        fields: Fields | None = None,
        given: Mapping[str, object] | None = None,
        initial: Mapping[str, object] | None = None,
        title: Label = "",
        help: Label = "",
        then: Then = "",
        name: str = "",
    ) -> None:
        mark = form_fields.Choice(
            msg("Decimal mark"), tables.DecimalMark, required=False, help=msg("Only if the file leaves it in doubt.")
        )
        super().__init__({**(fields or {}), "decimal_mark": mark}, initial)
        self.layout = importer.layout
        self.title = title or msg("Upload: {title}", title=self.layout.title)
        self.name, self.help = name or f"{self.layout.name}-upload", help
        self._importer, self._given, self._then = importer, given or {}, then

    def get(self, scene: Scene) -> HttpResponse:
        if (form := asked_format(scene.request)) is None:
            return super().get(scene)
        return download_table(tables.template(self.layout, form), self.layout.name, form)

    def post(self, scene: Scene) -> HttpResponse | None:
        preview = "_preview" in scene.request.POST
        imported = self._load(scene, preview=preview)
        if not preview:
            return succeed(scene, imported.summary, "", self._then) if imported else None
        context = {**self.context(scene), "it": self, "imported": imported}
        if imported:
            sample = [
                [None if row[c.name] is None else c.kind.to_cell(row[c.name]) for c in self.layout.columns]
                for row in imported.table[:_SAMPLE_ROWS]
            ]
            context |= {"sample": sample, "count": len(imported.table)}
        return render(scene.request, "core/blocks/preview.html", context)

    def _load(self, scene: Scene, *, preview: bool) -> Imported | None:
        values, file = self.read_fields(scene), scene.request.FILES.get("file")
        try:
            if not isinstance(file, UploadedFile):
                raise refusal(msg("Choose a file."))
            if values is not None:
                return self._importer.load(
                    access.signed_in(scene.request), file, preview=preview, **{**values, **self._given}
                )
        except Refusal as refused:
            self.report(refused.problems)
        return None

    def context(self, scene: Scene) -> Mapping[str, object]:
        return {
            **super().context(scene),
            "templates": [(form, scene.url({BLOCK: self.name, "_format": form})) for form in tables.Format],
            "columns": [(column, _choices(column.kind)) for column in self.layout.columns],
            "megabytes": tables.MAX_BYTES // 2**20,
        }


def _choices(kind: tables.Kind) -> list[Code]:
    options = kind.options if isinstance(kind, tables.Choice) else ()
    return [Code(str(option.value), getattr(option, "label", "")) for option in options]
