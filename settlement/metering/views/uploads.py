"""The pages that take files."""

from functools import partial

from django import forms

from mms.core import tables, web
from mms.core.actors import Role
from mms.core.text import msg
from mms.core.web import Column, fields
from settlement.metering import imports, uploads
from settlement.metering.rules.uploads import UploadKind, UploadStatus


class _TableFile(fields.File):
    widget = forms.FileInput({"accept": ".csv,.xlsx,.xls"})


def _tabs() -> web.Tabs:
    return web.Tabs(
        web.Link(msg("Hourly readings"), web.url("metering:upload")),
        web.Link(msg("Monthly totals"), web.url("metering:upload-totals")),
        web.Link(msg("Large files"), web.url("metering:uploads")),
    )


class Readings(web.Page):
    roles, title = (Role.METER_READER,), msg("Upload readings")
    subtitle = msg("A file may hold any meters and hours. Hours that it leaves out keep their readings.")

    def blocks(self) -> web.Blocks:
        return [_tabs(), web.Upload(imports.READINGS)]


class Totals(web.Page):
    roles, title = Readings.roles, Readings.title
    subtitle = msg("Meters without hourly values need one total for the month (DUY 83).")

    def blocks(self) -> web.Blocks:
        return [_tabs(), web.Upload(imports.TOTALS)]


class LargeFiles(web.Page):
    roles, title = Readings.roles, Readings.title
    subtitle = msg("The file counts as received at once, and is checked and stored in the background.")

    def blocks(self) -> web.Blocks:
        yield _tabs()
        limits = msg("CSV, XLSX or XLS, up to {limit} MB.", limit=tables.MAX_BYTES >> 20)
        asked = {
            "kind": fields.Choice(msg("Contents"), UploadKind),
            "file": _TableFile(msg("File"), help=limits),
            "decimal_mark": fields.Choice(
                msg("Decimal mark"),
                tables.DecimalMark,
                required=False,
                help=msg("Only if the file leaves it in doubt."),
            ),
        }
        submit = partial(uploads.hand_in, actor=self.actor)
        yield web.Form(msg("Hand in a file"), asked, submit=submit, button=msg("Hand in"), done=msg("Received."))
        rows = uploads.visible_to(actor=self.actor)
        columns = [
            Column("name", msg("File")),
            Column("kind", msg("Contents"), choices=UploadKind),
            Column("received_at", msg("Received")),
            Column("status", msg("Status"), choices=UploadStatus, tones={"stored": "good", "refused": "bad"}),
            Column("outcome", msg("Outcome"), "wording"),
        ]
        waiting = rows.filter(status=UploadStatus.WAITING).reverse()[:3]
        yield web.Live(
            *(web.Progress(row.name, uploads.percent_done(row), 100) for row in waiting),
            web.Table(msg("Files"), rows, columns, empty=msg("No file has been handed in.")),
        )
