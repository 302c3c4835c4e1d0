"""The page from which the market operator exports a month."""

from datetime import date

from django.http import HttpResponse

from mms.core import web
from mms.core.actors import Role
from mms.core.text import msg
from settlement.export import archive
from settlement.statements.queries import results
from settlement.statements.queries import statements as queries
from settlement.statements.views.display import run_name


class ExportMonth(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    title = msg("Export a month")
    picker = "month"

    def default_date(self) -> date:
        latest = queries.runs(actor=self.actor).first()
        return latest.month if latest else queries.month_to_settle()

    def blocks(self) -> web.Blocks:
        if (run := results.latest_run(self.month)) is None:
            yield web.Note(msg("This month has not been settled yet."), "info")
            return
        yield web.Facts(
            msg("What is exported"),
            [
                (msg("Run"), web.Link(run_name(run), web.url("statements:run", run.pk))),
                (msg("Published"), run.published_at),
                (msg("Contents"), msg("The register, orders, contracts, offers, instructions, readings and results")),
                (msg("To check it"), msg("Unpack it, and run: mms replay FOLDER --out DIR")),
                (msg("If it has LIMITATIONS.txt"), msg("That file names what the format could not express")),
            ],
        )
        yield web.Note(msg("The file holds every participant's orders, volumes and money."), "warn")
        yield web.Buttons(web.Link(msg("Download ZIP"), web.url("export:file", self.month)))


class ExportFile(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    title = msg("Export a month")

    def get(self, request: object, *args: object, **kwargs: object) -> HttpResponse:
        month = self.kwargs["month"]
        return web.download(archive.export_month(actor=self.actor, month=month), archive.file_name(month))
