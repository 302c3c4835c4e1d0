"""The grid of hourly orders: a row for each hour, and a price and a volume for each point."""

from collections.abc import Sequence
from datetime import date

from markets.dayahead import operations
from markets.dayahead.models import Order
from markets.dayahead.queries import book, orders
from markets.dayahead.rules.auction import HourlyOrder, curve_through
from markets.dayahead.rules.kinds import OrderKind
from markets.dayahead.rules.parameters import MAX_POINTS
from markets.dayahead.views.curves import own_curve
from markets.dayahead.views.entry import EntryPage, choose_zone
from mms.core import calendar, web
from mms.core.errors import Problem, Refusal, refuse_any
from mms.core.text import Message, msg
from mms.core.web import notation

_WIDTHS = (4, 6, 8, 12, 16, 32, 64)


def _cells(curves: Sequence[HourlyOrder], day: date) -> web.GridValues:
    values: web.GridValues = [{} for _ in range(calendar.hours_in_day(day))]
    for curve in curves:
        for point, (kurus, lots) in enumerate(zip(curve.prices_kurus, curve.lots, strict=True), 1):
            values[curve.hour] |= {f"price{point}": kurus, f"lots{point}": lots}
    return values


def _filled(row: dict[str, int | None]) -> dict[int, tuple[int, int]]:
    """A row's complete points, by their number in the grid."""
    pairs = {point: (row[f"price{point}"], row[f"lots{point}"]) for point in range(1, len(row) // 2 + 1)}
    return {point: (kurus, lots) for point, (kurus, lots) in pairs.items() if kurus is not None and lots is not None}


def _halves(values: web.GridValues) -> list[Problem]:
    return [
        Problem(
            msg("Hour {hour}, point {point}: give both a price and a volume.", hour=hour, point=point),
            "DAP 5(2)",
            {"hour": hour, "point": point},
        )
        for hour, row in enumerate(values)
        for point in range(1, len(row) // 2 + 1)
        if (row[f"price{point}"] is None) != (row[f"lots{point}"] is None)
    ]


def _at_its_cell(problem: Problem, values: web.GridValues) -> Problem:
    """The rules count an order's points; the grid may have empty ones between them."""
    if "point" not in problem.place:
        return problem
    columns = list(_filled(values[int(problem.place["hour"])]))
    return Problem(problem.message, problem.rule, {**problem.place, "point": columns[int(problem.place["point"]) - 1]})


class HourlyOrders(EntryPage):
    title = msg("Hourly orders")

    def blocks(self) -> web.Blocks:
        self.zone = choose_zone(self)
        order = self._order(self.day)
        curves = book.curves_of(order) if order else []
        note = msg("Version {version}, {time}", version=order.version, time=order.entered_at) if order else ""
        yield from self.heading(web.Tile(msg("Entry number"), str(order.pk) if order else None, note=note))
        most = 2 * self.rules[MAX_POINTS]
        if order and (len({curve.hour for curve in curves}) < len(curves) or max(len(c.lots) for c in curves) > most):
            yield web.Note(msg("These curves come from a published book, and are more than the grid can hold."))
            yield web.Buttons(web.Link(msg("Show them"), web.url("dayahead:order", order.pk)))
            return
        yield web.Grid(
            msg("Price and volume by hour"),
            web.hour_rows(self.day),
            self._columns(curves, most),
            values=_cells(curves, self.day),
            submit=self._submit,
            copy=lambda day: _cells(self._curves(day), day),
            plot=self._plot,
            readonly=self.is_readonly,
            name="hourly",
            help=self.hint(
                msg(
                    "Positive lots buy and negative lots sell; a lot is 0.1 MWh. Go from the minimum price limit to "
                    "the maximum. Between two points the order is a straight line. Leave an hour empty to have no "
                    "order in it. To paste more points than there are columns, first choose more Points above."
                )
            ),
        )

    def _order(self, day: date) -> Order | None:
        return orders.in_force(actor=self.actor, day=day).filter(kind=OrderKind.HOURLY, zone__code=self.zone).first()

    def _curves(self, day: date) -> list[HourlyOrder]:
        return book.curves_of(order) if (order := self._order(day)) else []

    def _columns(self, curves: list[HourlyOrder], most: int) -> list[web.GridColumn]:
        """Wide enough for what is stored, copied or posted, so that no point is ever dropped."""
        if copied := self.request.GET.get("copy"):
            curves = curves + self._curves(notation.read_day(copied))
        posted = [point for point in range(1, most + 1) if f"0-price{point}" in self.request.POST]
        needed = min(max([len(curve.lots) for curve in curves] + posted, default=0), most)
        widths = sorted({*(width for width in _WIDTHS if width < most), most})
        fitting = next((width for width in widths if width > needed), most)
        chosen = self.choose("points", msg("Points"), [(width, width) for width in dict.fromkeys([fitting, *widths])])
        return [
            web.GridColumn(
                f"{field}{point}", label, places, msg("Point {point}", point=point), {"point": point, "field": field}
            )
            for point in range(1, max(int(chosen), needed) + 1)
            for field, label, places in (("price", "TL/MWh", 2), ("lots", msg("Lots"), 0))
        ]

    def _submit(self, values: web.GridValues) -> Message:
        refuse_any(_halves(values))
        curves = [
            curve_through(points, hour=hour, zone=self.zone)
            for hour, row in enumerate(values)
            if (points := list(_filled(row).values()))
        ]
        if not curves and (order := self._order(self.day)):
            withdrawal = operations.withdraw_order(actor=self.actor, entry=order.pk)
            return msg("Withdrawn, under entry number {entry}.", entry=withdrawal.pk)
        try:
            (order,) = operations.submit_orders(actor=self.actor, day=self.day, hourly=curves)
        except Refusal as refused:
            raise type(refused)(*(_at_its_cell(problem, values) for problem in refused.problems)) from None
        return msg("Entry number {entry}, version {version}, is in force.", entry=order.pk, version=order.version)

    def _plot(self, values: web.GridValues, hour: int) -> web.Block:
        return own_curve(self.day, hour, _filled(values[hour]).values())
