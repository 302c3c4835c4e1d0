"""The market operator's page for orders that came by telephone or fax (DUY 66(2))."""

from datetime import date, datetime

from markets.dayahead import imports, operations
from markets.dayahead.models import Order
from markets.dayahead.queries import progress
from markets.dayahead.rules.auction import IndivisibleOrder, curve_through
from markets.dayahead.rules.kinds import Deadline
from markets.dayahead.views.console import OperatorPage
from markets.dayahead.views.entry import choose_zone
from markets.dayahead.views.limits import participant_choices
from mms.core import calendar, clock, rulebook, web
from mms.core.errors import refusal
from mms.core.rules.parameters import PRICE_CAP, PRICE_FLOOR
from mms.core.text import Message, msg
from mms.core.web import fields
from mms.core.web.grid import GridValues

_POINTS = 8


class _Profile(fields.Text):
    def to_python(self, value: object) -> tuple[int, ...]:
        whole = fields.Whole(self.wording)
        return tuple(whole.clean(word) for word in super().to_python(value).split())


def _entered(entered: list[Order]) -> Message:
    return msg("Entered, under entry number {entry}. The participant has been told.", entry=entered[0].pk)


class RelayedOrders(OperatorPage):
    title = msg("Orders by telephone or fax")

    def default_date(self) -> date:
        tomorrow = clock.today() + calendar.DAY
        is_checked = clock.now() >= progress.deadlines(rulebook.on(tomorrow))[Deadline.CHECK]
        return tomorrow + calendar.DAY if is_checked else tomorrow

    def blocks(self) -> web.Blocks:
        self._code, self._zone = (
            self.choose("participant", msg("Participant"), participant_choices()),
            choose_zone(self),
        )
        rules = rulebook.on(self.day)
        times = progress.deadlines(rules)
        yield self.tabs()
        yield web.Note(
            msg(
                "What you enter here is an order of {code}. It must have come before {gate}, and can be entered until "
                "{check} (DUY 66(2)). Positive lots buy and negative lots sell.",
                code=self._code,
                gate=times[Deadline.GATE],
                check=times[Deadline.CHECK],
            )
        )
        yield web.Grid(
            msg("Hourly order"),
            [web.GridRow(msg("Price"), places=2), *web.hour_rows(self.day)],
            [web.GridColumn(f"point{n}", msg("Point {point}", point=n)) for n in range(1, _POINTS + 1)],
            values=[{"point1": rules[PRICE_FLOOR], f"point{_POINTS}": rules[PRICE_CAP]}],
            fields=self._call(),
            submit=self._hourly,
            help=msg("Prices in the first row, and lots below. It replaces all the participant's curves in this zone."),
            button=msg("Enter hourly order"),
            done=_entered,
        )
        terms = {
            "name": fields.Text(msg("Name")),
            "price_kurus": fields.Price(msg("Price")),
            "first_hour": fields.Whole(msg("First hour")),
            "lots": _Profile(msg("Lots"), help=msg("One for each hour, with spaces between.")),
            "parent": fields.Text(msg("Linked to"), required=False),
            "window_end": fields.Whole(msg("Last hour of the window"), required=False, help=msg("If it is flexible.")),
        }
        yield web.Form(
            msg("Block or flexible order"),
            {**terms, **self._call()},
            self._indivisible,
            button=msg("Enter order"),
            done=_entered,
            folded=True,
        )
        yield web.Form(
            msg("Withdraw an order"),
            {"entry": fields.Whole(msg("Entry number")), **self._call()},
            self._withdraw,
            button=msg("Withdraw"),
            done=_entered,
            folded=True,
        )
        importer = web.Importer(imports.layout_on(rules), imports.relay_rows)
        yield web.Upload(importer, fields=self._call(), given={"day": self.day, "participant": self._code})

    def _call(self) -> dict[str, fields.Field]:
        return {
            "received_at": fields.Instant(msg("Received at"), initial=clock.now()),
            "note": fields.Text(msg("Caller or sender")),
        }

    def _hourly(self, values: GridValues, received_at: datetime, note: str) -> list[Order]:
        prices, *hours = values
        curves = []
        for hour, row in enumerate(hours):
            points = [
                (kurus, lots) for key, lots in row.items() if lots is not None and (kurus := prices[key]) is not None
            ]
            if len(points) < sum(lots is not None for lots in row.values()):
                raise refusal(msg("Hour {hour}: a volume has no price above it.", hour=hour), hour=hour)
            if points:
                curves.append(curve_through(points, hour=hour, zone=self._zone))
        relayed = operations.Relayed(self._code, received_at, note)
        return operations.submit_orders(actor=self.actor, day=self.day, hourly=curves, relayed=relayed)

    def _indivisible(
        self,
        *,
        name: str,
        price_kurus: int,
        first_hour: int,
        lots: tuple[int, ...],
        parent: str,
        window_end: int | None,
        received_at: datetime,
        note: str,
    ) -> list[Order]:
        order = IndivisibleOrder(name, first_hour, price_kurus, lots, parent or None, window_end, self._zone)
        relayed = operations.Relayed(self._code, received_at, note)
        return operations.submit_orders(actor=self.actor, day=self.day, indivisible=[order], relayed=relayed)

    def _withdraw(self, entry: int, received_at: datetime, note: str) -> list[Order]:
        relayed = operations.Relayed(self._code, received_at, note)
        return [operations.withdraw_order(actor=self.actor, entry=entry, relayed=relayed)]
