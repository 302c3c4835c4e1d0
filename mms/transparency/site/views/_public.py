"""What the public pages share."""

from datetime import date
from functools import cached_property

from mms.core import web
from mms.core.text import msg
from registration.queries import register
from registration.views.choosing import choose_zone

NO_MARKET = msg("The market has not opened yet.")


class PublicPage(web.Page):
    roles = web.PUBLIC
    template = "transparency/page.html"
    styles = ("transparency/site.css",)

    @cached_property
    def zone(self) -> str:
        """Empty while the market has none."""
        zones = register.zones()
        return choose_zone(self, zones).code if zones else ""

    def address(self, key: str, first: date | None = None, last: date | None = None) -> str:
        return web.url("transparency:data-set", key, first=first, last=last, zone=self.zone)
