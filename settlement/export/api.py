"""The export's endpoint."""

from datetime import date

from django.http import HttpResponse

from mms.core import api, web
from mms.core.actors import Role
from settlement.export import archive


class MonthExport(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(file="application/zip")
    def get(self, month: date) -> HttpResponse:
        """Download a settled month in the replay format, as a ZIP file."""
        return web.download(archive.export_month(actor=self.actor, month=month), archive.file_name(month))
