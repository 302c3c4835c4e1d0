"""The browser keeps the chosen files, and sends them again for each export."""

from collections.abc import Mapping, Sequence

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.shortcuts import render

from mms.core import tables, text, web
from mms.core.actors import Actor, Role
from mms.core.errors import Refusal, refusal
from mms.core.quantities import energy, lira
from mms.core.text import msg
from mms.core.web import Column, fields
from mms.core.web.block import BLOCK
from mms.core.web.downloads import asked_format, download_table
from mms.core.web.forms import WithFields
from mms.transparency.pricing import queries
from mms.transparency.rules import own_imbalances

_HOURS_SHOWN = 745
_GAPS_SHOWN = 10

_MONEY = (Column("amount_kurus", msg("Amount"), "lira"), Column("cost_kurus", msg("Cost against PTF"), "lira"))
_HOURS = (
    Column("day", msg("Date")),
    Column("label", msg("Hour")),
    Column("imbalance_wh", msg("Imbalance"), "energy"),
    Column("mcp_kurus", "PTF", "price"),
    Column("smp_kurus", "SMF", "price"),
    Column("price_kurus", msg("Imbalance price"), "price"),
    *_MONEY,
)


def _cells(hours: Sequence[own_imbalances.ImbalanceHour]) -> list[list[object]]:
    return [[column.typed(column.raw(hour)) for column in _HOURS] for hour in hours]


def _tiles(totals: own_imbalances.Totals) -> web.Block:
    missing = msg("Left out: {count}", count=totals.missing_hours) if totals.missing_hours else ""
    return web.Tiles(
        web.Tile(
            msg("Net receivable") if totals.amount_kurus >= 0 else msg("Net payable"), lira(abs(totals.amount_kurus))
        ),
        web.Tile(msg("Cost against PTF"), lira(totals.cost_kurus)),
        web.Tile(msg("Surplus"), energy(totals.surplus_wh)),
        web.Tile(msg("Deficit"), energy(totals.deficit_wh)),
        web.Tile(msg("Hours priced"), totals.priced_hours, note=missing, tone="warn" if missing else ""),
    )


def _chart(hours: Sequence[own_imbalances.ImbalanceHour]) -> web.Block:
    days = own_imbalances.by_day(hours)
    if len(days) > 7:
        labels = [text.show(day) for day in days]
        costs = [day.cost_kurus if day.priced_hours else None for day in days.values()]
    else:
        labels = [f"{hour.day:%d.%m} {hour.label}" for hour in hours]
        costs = [hour.cost_kurus for hour in hours]
    return web.Chart(msg("Cost against PTF"), [web.Series(msg("Cost"), costs, "bar", 2)], labels=labels, unit="TL")


class _PricingForm(WithFields):
    template = "transparency/pricing.html"
    name = "pricing"

    def __init__(self, actor: Actor) -> None:
        months = [(month, web.month_name(month)) for month in queries.settled_months(actor=actor)]
        month = fields.Choice(msg("Or a month settled here"), months, required=False)
        mark = fields.Choice(
            msg("Decimal mark"), tables.DecimalMark, required=False, help=msg("Only if the file leaves it in doubt.")
        )
        super().__init__({**({"month": month} if months else {}), "decimal_mark": mark}, None)
        self._actor = actor

    def get(self, scene: web.Scene) -> HttpResponse:
        if (form := asked_format(scene.request)) is None:
            return super().get(scene)
        return download_table(tables.template(queries.LAYOUT, form), queries.LAYOUT.name, form)

    def post(self, scene: web.Scene) -> HttpResponse | None:
        pricing = self._price(scene)
        if form := next((form for form in tables.Format if form == scene.request.POST.get("_export")), None):
            if pricing is None:
                return None
            data = tables.write([column.heading for column in _HOURS], _cells(pricing.hours), form)
            return download_table(data, "priced-imbalances", form)
        context = {**self.context(scene), "it": self, "scene": scene, "pricing": pricing}
        if pricing:
            context |= {
                "tiles": _tiles(pricing.totals),
                "gaps": [web.Note(gap, "warn") for gap in pricing.gaps[:_GAPS_SHOWN]],
                "more_gaps": len(pricing.gaps[_GAPS_SHOWN:]),
                "chart": _chart(pricing.hours),
                "columns": _HOURS,
                "rows": _cells(pricing.hours[:_HOURS_SHOWN]),
                "formats": list(tables.Format),
            }
        return render(scene.request, "transparency/priced.html", context)

    def _price(self, scene: web.Scene) -> queries.Pricing | None:
        values = self.read_fields(scene)
        prices, imbalances = (scene.request.FILES.get(name) for name in ("prices", "imbalances"))
        try:
            if not isinstance(prices, UploadedFile):
                raise refusal(msg("Choose a price file."))
            if values is None:
                raise refusal(msg("Choose the month and the decimal mark from their lists."))
            own = imbalances if isinstance(imbalances, UploadedFile) else None
            return queries.price_imbalances(actor=self._actor, prices=prices, imbalances=own, **values)
        except Refusal as refused:
            self.problems += refused.problems
            return None

    def context(self, scene: web.Scene) -> Mapping[str, object]:
        templates = [(form, scene.url({BLOCK: self.name, "_format": form})) for form in tables.Format]
        return {**super().context(scene), "templates": templates}


class ImbalancePricing(web.Page):
    roles = (Role.PARTICIPANT,)
    title = msg("Your imbalances at the published prices")
    subtitle = msg("What they come to on the real market (DUY 110). Nothing is stored.")

    def blocks(self) -> web.Blocks:
        return [_PricingForm(self.actor)]
