"""A small site that uses every block and kind of endpoint, beside the product's own addresses.

Its operations store notices, so that a test can see what was stored and what was taken back.
"""

from datetime import date

from django.urls import include, path

from mms import urls
from mms.core import api, notices, tables, web
from mms.core.actors import Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.models import Notice, Run
from mms.core.quantities import lira, volume
from mms.core.text import msg
from mms.core.web import Column, GridColumn, fields

CAP_KURUS = 270_000
LAYOUT = tables.Layout(
    "prices",
    msg("Prices"),
    (
        tables.Column("hour", tables.Integer(), msg("Hour"), example="0"),
        tables.Column("price", tables.Number(2), msg("Price"), field="price_kurus", example="1250.50"),
    ),
)
TRADES = [
    {"pk": n, "who": "İzmir" if n % 2 else "=Ankara", "side": "buy" if n % 3 else "sell", "amount_kurus": n * 100_050}
    for n in range(1, 31)
]


def stored():
    return [notice.subject["en"] for notice in Notice.objects.order_by("id")]


def store(what):
    notices.to_everybody(str(what))


def store_price(price_kurus, **more):
    store([price_kurus, *more.values()])
    if price_kurus > CAP_KURUS:
        raise refusal(msg("The price is above the cap."), "DAP 5", field="price_kurus")


def store_offers(values):
    store({hour: row for hour, row in enumerate(values) if row["p1"] is not None})
    refuse_any(
        Problem(msg("Hour {hour} is above the cap.", hour=hour), "DUY 70", {"hour": hour, "level": n, "field": "price"})
        for hour, row in enumerate(values)
        for n in (1, 2)
        if (row[f"p{n}"] or 0) > CAP_KURUS
    )


def import_prices(*, actor, table):
    for row in table:
        with row.placing():
            store_price(row["price"])
    return msg("Prices stored: {count}.", count=len(table))


PRICES = web.Importer(LAYOUT, import_prices)


class Offers(web.Page):
    roles, title, picker, default_offset = (Role.PARTICIPANT,), "Offers", "day", 1

    def blocks(self):
        columns = [
            GridColumn(f"{name[0]}{n}", name, places, f"Level {n}", {"level": n, "field": name})
            for n in (1, 2)
            for name, places in (("mw", 0), ("price", 2))
        ]
        yield web.Grid(
            "Offers",
            web.hour_rows(self.day),
            columns,
            submit=store_offers,
            copy=lambda day: [{"p1": 77_700}] if day == date(2024, 1, 31) else None,
            plot=lambda values, row: web.Chart(
                f"Row {row}", [web.Series("Price", [v["p1"] for v in values], "step", 2)], labels=range(24), unit="TL"
            ),
        )


class Everything(web.Page):
    roles, title = (Role.PARTICIPANT,), "Everything"

    def blocks(self):
        self.choose("zone", "Zone", [("TR1", "TR1"), ("TR2", "TR2")])
        yield web.Tabs(web.Link("Everything", "/everything/"), web.Link("Offers", "/offers/"))
        yield web.Tiles(
            web.Tile("Bought", volume(12_345), note="Today"), web.Tile("Owed", lira(-9_876_543), tone="bad")
        )
        prices = [None if hour == 5 else 200_000 + hour * (24 - hour) * 450 for hour in range(24)]
        series = [web.Series("PTF", prices, "step", 2), web.Series("Net", range(-80, 160, 10), "bar", right=True)]
        curves = [web.Curve("Supply", [(0, 0), (900, 270_000)]), web.Curve("Demand", [(600, 0), (300, 270_000)])]
        yield web.Row(
            web.Chart("Prices", series, labels=web.hour_labels(date(2024, 2, 1)), unit="TL/MWh", right_unit="MWh"),
            web.CurveChart(
                "Curves", curves, x_unit="MWh", y_unit="TL/MWh", x_places=1, y_places=2, mark=(450, 135_000)
            ),
        )
        form = {"price_kurus": fields.Lira("Price"), "note": fields.Text("Note", required=False)}
        yield web.Live(
            web.Row(
                web.Form("Order", form, store_price, button="Send", done="Sent."),
                web.Facts("Log", [("Stored", len(stored()))]),
            ),
            seconds=1,
        )
        yield web.Buttons(web.Action("Overbid", lambda: store_price(CAP_KURUS + 1), confirm="Sure?"))
        yield web.Upload(PRICES)
        columns = [
            Column("who", "Who"),
            Column("side", "Side", choices={"buy": "Buy", "sell": "Sell"}, tones={"buy": "good"}),
            Column("amount_kurus", "Amount", "lira", total=True),
        ]
        cancel = web.RowAction("Cancel", lambda row: store(row["pk"]), when=lambda row: row["side"] == "sell")
        yield web.Table("Trades", TRADES, columns, actions=[cancel], page_size=10)
        columns = [
            Column("event", "Event"),
            Column("status", "Status", choices=Run.Status),
            Column("attempts", "Attempts", "number", total=True),
            Column(lambda run: run.day, "Day"),
        ]
        yield web.Table(
            "Runs", Run.objects.all(), columns, actions=[web.RowAction("Note", lambda run: store(run.event))]
        )


class PointShape(api.Shape):
    energy = api.Energy(source="energy_wh")


class OrderShape(api.Shape):
    price = api.Lira(source="price_kurus")
    day = api.Day(required=False)
    at = api.Instant(required=False)
    points = PointShape(many=True, required=False)


class Orders(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=OrderShape, paged=True)
    def get(self):
        return [{"price_kurus": trade["amount_kurus"]} for trade in TRADES]

    @api.handles(body=OrderShape, returns=OrderShape, status=201)
    def post(self, **order):
        store_price(order["price_kurus"])
        return order


class PriceFile(api.ImportEndpoint):
    roles, importer = (Role.PARTICIPANT,), PRICES


urlpatterns = [
    web.route("offers/", Offers, "offers"),
    web.route("everything/", Everything, "everything"),
    web.route("api/v1/showcase/", Orders, "orders"),
    web.route("api/v1/showcase/file/", PriceFile, "file"),
    path("", include(urls)),
]
handler400, handler404, handler500 = urls.handler400, urls.handler404, urls.handler500
