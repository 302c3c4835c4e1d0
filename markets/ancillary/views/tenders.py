"""Every service's tenders, and the announcement of a new one."""

from datetime import date, datetime
from functools import partial
from typing import Any

from markets.ancillary.models.tenders import Tender
from markets.ancillary.operations import tenders as operations
from markets.ancillary.operations.tender_kinds import kind_of, tender_kinds
from markets.ancillary.queries import tenders as queries
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.services import KW_PER_MW, Service, power
from markets.ancillary.rules.tenders import Status
from markets.ancillary.views.power import power_field
from markets.ancillary.views.tender_fields import kilowatts, take_terms, term_fields
from mms.core import calendar, web
from mms.core.actors import Role
from mms.core.text import msg
from mms.core.web import Column, GridColumn, fields

_TONES = {"open": "info", "awarded": "good"}


def _address(tender: Tender) -> str:
    return web.url("ancillary:tender", tender.pk)


class Tenders(web.Page):
    roles = READERS
    title = msg("Ancillary service tenders")

    def blocks(self) -> web.Blocks:
        if self.actor.role is Role.SYSTEM_OPERATOR:
            yield web.Buttons(web.Link(msg("Announce a tender"), web.url("ancillary:new-tender")))
        yield web.Table(
            msg("Tenders"),
            queries.tenders(actor=self.actor),
            [
                Column("service", msg("Service"), choices=Service, link=_address),
                Column("valid_from", msg("First day")),
                Column("status", msg("Status"), choices=Status, tones=_TONES),
                Column("closes_at", msg("Bids until")),
                Column(lambda row: power(max(row.need_kw)), msg("Highest need")),
                Column(lambda row: row.valid_to - calendar.DAY, msg("Last day"), field="valid_to"),
                Column("title", msg("Title")),
            ],
            empty=msg("No tender has been announced."),
        )


class NewTender(web.Page):
    roles = (Role.SYSTEM_OPERATOR,)
    title = msg("Announce a tender")
    picker = "day"
    default_offset = 2

    def blocks(self) -> web.Blocks:
        kind = kind_of(self.choose("service", msg("Service"), [(each, each.label) for each in tender_kinds()]))
        closes_at = operations.last_award_time(self.day) - 30 * calendar.MINUTE
        common: dict[str, fields.Field] = {
            "title": fields.Text(msg("Title or section"), required=False),
            "closes_at": fields.Instant(msg("Bids until"), initial=closes_at),
            "ceiling_kurus": fields.Lira(msg("Highest price"), unit=kind.price_unit, required=False),
            **term_fields(kind.tender_terms),
            "conditions": fields.Text(msg("Technical conditions"), lines=2, required=False),
        }
        announce = partial(operations.announce, actor=self.actor, service=kind.service)
        after: dict[str, Any] = {"button": msg("Announce"), "done": msg("The tender is announced."), "then": _address}

        def by_hour(rows: web.GridValues, *, closes_at: datetime, **typed: Any) -> Tender:
            need_kw = kilowatts(rows, "need_kw")
            pairs = zip(rows, need_kw, strict=True)
            least_kw = [kw if row["least_kw"] is None else row["least_kw"] * KW_PER_MW for row, kw in pairs]
            return announce(valid_from=self.day, closes_at=closes_at, need_kw=need_kw, least_kw=least_kw, **typed)

        def for_a_term(*, need_kw: int, **typed: Any) -> Tender:
            terms = take_terms(kind.tender_terms, typed)
            return announce(need_kw=[need_kw], terms=terms, **typed)

        def need_on(day: date) -> list[dict[str, int]]:
            last = queries.tenders(actor=self.actor, service=kind.service).filter(valid_from=day).first()
            pairs = zip(last.need_kw, last.least_kw, strict=True) if last else ()
            return [{"need_kw": need // KW_PER_MW, "least_kw": least // KW_PER_MW} for need, least in pairs]

        if kind.hourly:
            columns = [GridColumn("need_kw", msg("Need (MW)")), GridColumn("least_kw", msg("At least (MW), if less"))]
            rows = web.hour_rows(self.day)
            return [web.Grid(msg("Hourly need"), rows, columns, fields=common, submit=by_hour, copy=need_on, **after)]
        term = {
            "valid_from": fields.Day(msg("First day"), initial=self.day),
            "valid_to": fields.Day(msg("Ends"), help=msg("The first day on which it no longer holds.")),
            "need_kw": power_field(msg("Need")),
            "region": fields.Text(msg("Region"), required=False),
        }
        return [web.Form(kind.service.label, {**term, **common}, for_a_term, **after)]
