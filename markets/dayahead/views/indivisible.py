"""The pages of block and flexible orders: those in force, and a grid to enter or replace one."""

from functools import cached_property

from markets.dayahead import operations
from markets.dayahead.models import Order
from markets.dayahead.queries import orders
from markets.dayahead.rules import parameters
from markets.dayahead.rules.auction import IndivisibleOrder
from markets.dayahead.rules.kinds import OrderKind
from markets.dayahead.rules.shapes import MAX_NAME_LENGTH
from markets.dayahead.views.entry import EntryPage, choose_zone
from markets.dayahead.views.timeline import as_tree, span, timeline
from mms.core import calendar, web
from mms.core.errors import Problem, Refusal
from mms.core.parameters import Parameter
from mms.core.text import Message, msg
from mms.core.web import fields


def hours_of(order: Order) -> str:
    """A block's hours or a flexible order's window."""
    if order.first_hour is None:
        return ""
    last = order.first_hour + len(order.profile_lots) - 1 if order.window_end is None else order.window_end
    return span(order.day, order.first_hour, last)


def side_of(order: Order) -> Message | None:
    if not order.profile_lots:
        return None
    return msg("Buy") if sum(order.profile_lots) > 0 else msg("Sell")


def total_lots(order: Order) -> int | None:
    return abs(sum(order.profile_lots)) if order.profile_lots else None


def _profile(values: web.GridValues) -> tuple[int, tuple[int, ...]]:
    """The first filled row, and the lots from there to the last one. A gap is a zero, which the rules refuse."""
    filled = [index for index, row in enumerate(values) if row["lots"]] or [0, -1]
    return filled[0], tuple(row["lots"] or 0 for row in values[filled[0] : filled[-1] + 1])


def _at_its_row(problem: Problem, offset: int) -> Problem:
    """The rules count a flexible order's hours from the start of its window; the grid counts its own rows."""
    return problem.at(step=int(problem.place["hour"]) + offset) if "hour" in problem.place else problem


class _IndivisiblePage(EntryPage):
    kind: OrderKind

    @cached_property
    def zone(self) -> str:
        return choose_zone(self)

    @cached_property
    def held(self) -> list[Order]:
        return list(orders.in_force(actor=self.actor, day=self.day).filter(kind=self.kind, zone__code=self.zone))

    @cached_property
    def edited(self) -> Order | None:
        return next((order for order in self.held if order.name == self.request.GET.get("order")), None)

    def address(self, **query: object) -> str:
        return self.address_of("blocks" if self.kind is OrderKind.BLOCK else "flexible", **query)

    def editor_of(self, order: Order) -> str:
        """Each page's grid is named after its kind."""
        return f"{self.address(order=order.name)}#{self.kind}"

    def overview(self, title: Message) -> web.Block | None:
        return timeline(title, self.day, self.held, link=self.editor_of)

    def count_tile(self, label: Message, limit: Parameter[int]) -> web.Tile:
        return web.Tile(label, len(self.held), note=msg("of at most {limit}", limit=self.rules[limit]))

    def table(self, title: Message, hours: Message, empty: Message) -> web.Table:
        withdraw = web.RowAction(
            msg("Withdraw"),
            lambda line: operations.withdraw_order(actor=self.actor, entry=line.pk),
            when=lambda line: not self.is_readonly,
            confirm=msg("Withdraw this order?"),
        )
        columns = [
            web.Column("branch", msg("Name"), link=lambda line: self.editor_of(line.order)),
            web.Column(lambda line: side_of(line.order), msg("Side")),
            web.Column(lambda line: hours_of(line.order), hours),
            web.Column("order.price_kurus", msg("Price"), "price"),
            web.Column(lambda line: total_lots(line.order), msg("Volume"), "volume"),
            web.Column(lambda line: str(line.pk), msg("Entry"), link=lambda line: web.url("dayahead:order", line.pk)),
        ]
        return web.Table(title, as_tree(self.held), columns, actions=[withdraw], empty=empty, page_size=50)

    def common_fields(self) -> dict[str, fields.Field]:
        return {
            "name": fields.Text(
                msg("Name"), max_length=MAX_NAME_LENGTH, help=msg("An existing name replaces that order.")
            ),
            "price_kurus": fields.Lira(msg("Price"), unit="TL/MWh"),
        }

    def initial(self, prefix: str) -> dict[str, object]:
        if order := self.edited:
            return {
                name: getattr(order, name) for name in ("name", "price_kurus", "parent", "first_hour", "window_end")
            }
        taken = {order.name for order in orders.in_force(actor=self.actor, day=self.day)}
        return {"name": next(name for n in range(1, len(taken) + 2) if (name := f"{prefix}{n}") not in taken)}

    def send(self, order: IndivisibleOrder) -> Message:
        (entered,) = operations.submit_orders(actor=self.actor, day=self.day, indivisible=[order])
        return msg("Entry number {entry}, version {version}, is in force.", entry=entered.pk, version=entered.version)


class BlockOrders(_IndivisiblePage):
    title = msg("Block orders")
    kind = OrderKind.BLOCK

    def blocks(self) -> web.Blocks:
        yield from self.heading(self.count_tile(msg("Block orders"), parameters.MAX_BLOCKS))
        yield self.overview(msg("Blocks and their families"))
        yield self.table(msg("Orders in force"), msg("Hours"), msg("You have no block orders for this day."))
        yield self.copy_form(msg("Copy block orders from another day"), self.kind)
        if self.is_readonly and not self.edited:
            return
        order = self.edited
        before = [None] * (order.first_hour or 0) if order else []
        parents = [(other.name, other.name) for other in self.held if other != order]
        yield web.Grid(
            msg("Block {name}", name=order.name) if order else msg("New block"),
            web.hour_rows(self.day),
            [web.GridColumn("lots", msg("Lots"))],
            values=[{"lots": lots} for lots in [*before, *(order.profile_lots if order else [])]],
            fields=self.common_fields() | {"parent": fields.Choice(msg("Linked to"), parents, required=False)},
            initial=self.initial("B"),
            submit=self._submit,
            plot=self._plot,
            readonly=self.is_readonly,
            then=self.address(),
            name="block",
            help=self.hint(self._help()),
        )

    def _help(self) -> Message:
        hours = self.rules[parameters.MIN_BLOCK_HOURS]
        if self.rules[parameters.MAX_BLOCK_RATIO] == 1:
            return msg(
                "Fill in at least {hours} consecutive hours with the same volume: positive lots to buy, negative lots "
                "to sell. Up to {count} blocks can be linked; each can be accepted only together with its parent.",
                hours=hours,
                count=self.rules[parameters.MAX_FAMILY_SIZE],
            )
        return msg(
            "Fill in at least {hours} consecutive hours: positive lots to buy, negative lots to sell. "
            "A lot is 0.1 MWh. A linked block can be accepted only together with its parent.",
            hours=hours,
        )

    def _submit(self, values: web.GridValues, *, name: str, price_kurus: int, parent: str | None) -> Message:
        first_hour, lots = _profile(values)
        return self.send(IndivisibleOrder(name, first_hour, price_kurus, lots, parent, zone=self.zone))

    def _plot(self, values: web.GridValues, hour: int) -> web.Block:
        series = web.Series(msg("Bought (+) or sold (−)"), [row["lots"] for row in values], "bar", places=1)
        return web.Chart(msg("Profile"), [series], labels=web.hour_labels(self.day), unit="MWh")


class FlexibleOrders(_IndivisiblePage):
    title = msg("Flexible orders")
    kind = OrderKind.FLEXIBLE

    def blocks(self) -> web.Blocks:
        yield from self.heading(self.count_tile(msg("Flexible orders"), parameters.MAX_FLEXIBLE))
        yield self.overview(msg("Windows"))
        yield self.table(msg("Orders in force"), msg("Window"), msg("You have no flexible orders for this day."))
        yield self.copy_form(msg("Copy flexible orders from another day"), self.kind)
        if self.is_readonly and not self.edited:
            return
        order, hours = self.edited, range(calendar.hours_in_day(self.day))
        profile, choices = order.profile_lots if order else [], [(hour, span(self.day, hour, hour)) for hour in hours]
        window = {
            "first_hour": fields.Choice(msg("First hour of the window"), choices, initial=hours[0]),
            "window_end": fields.Choice(msg("Last hour of the window"), choices, initial=self._widest_end),
        }
        length = max(self.rules[parameters.MAX_FLEXIBLE_HOURS], len(profile))
        yield web.Grid(
            msg("Flexible order {name}", name=order.name) if order else msg("New flexible order"),
            [web.GridRow(msg("Hour {number} of the order", number=n + 1), {"step": n}) for n in range(length)],
            [web.GridColumn("lots", msg("Lots"))],
            values=[{"lots": lots} for lots in profile],
            fields={**self.common_fields(), **(window if self.rules[parameters.FLEXIBLE_WINDOWS] else {})},
            initial=self.initial("F"),
            plot=self._plot,
            submit=self._submit,
            readonly=self.is_readonly,
            then=self.address(),
            name="flexible",
            help=self.hint(self._help()),
        )

    def _help(self) -> Message:
        if self.rules[parameters.IN_TURN]:
            return msg(
                "Enter negative lots: a flexible order sells for one hour. After the blocks, cheapest first, each "
                "goes to the hour with the highest price, if that meets its own (DUY 62)."
            )
        return msg(
            "Positive lots buy and negative lots sell. The auction places the whole order, or none of it, "
            "where in the window the day's total surplus is highest."
        )

    def _submit(
        self, values: web.GridValues, *, name: str, price_kurus: int, first_hour: int = 0, window_end: int | None = None
    ) -> Message:
        window_end = self._widest_end if window_end is None else window_end
        first_row, lots = _profile(values)
        try:
            return self.send(IndivisibleOrder(name, first_hour, price_kurus, lots, None, window_end, self.zone))
        except Refusal as refused:
            raise type(refused)(
                *(_at_its_row(problem, first_row - first_hour) for problem in refused.problems)
            ) from None

    @property
    def _widest_end(self) -> int:
        return min(calendar.hours_in_day(self.day), self.rules[parameters.MAX_WINDOW_HOURS]) - 1

    def _plot(self, values: web.GridValues, row: int) -> web.Block:
        """The order at both ends of the window, as the form has it now."""
        labels, lots = web.hour_labels(self.day), _profile(values)[1]
        hours = {str(hour): hour for hour in range(len(labels))}
        first, last = (
            hours.get(str(self.request.POST.get(field, getattr(self.edited, field, ""))), default)
            for field, default in (("first_hour", 0), ("window_end", self._widest_end))
        )
        starts = [(msg("At the earliest"), first), (msg("At the latest"), last + 1 - len(lots))]
        fits = first + len(lots) <= last + 1
        series = [web.Series(label, [*[None] * start, *lots], "bar", places=1) for label, start in starts if fits]
        return web.Chart(msg("Where it can be placed"), series, labels=labels, unit="MWh")
