"""The pages of day-ahead planning."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from markets.planning import imports, operations
from markets.planning.models import Notified
from markets.planning.queries import notified, results
from markets.planning.rules import parameters
from markets.planning.rules.kinds import GATE, OBJECTION_KIND, Offer, OfferKind, Side
from mms.core import calendar, rulebook, timetable, web
from mms.core.actors import Role
from mms.core.errors import refusal
from mms.core.text import Message, msg
from mms.core.web import Column, fields

READERS = (*notified.NOTIFIERS, Role.SYSTEM_OPERATOR)
_Values = Sequence[Mapping[str, int | None]]


class _Day(web.Page):
    roles: Sequence[Role] = notified.NOTIFIERS
    picker = "day"
    default_offset = 1

    def blocks(self) -> web.Blocks:
        if parameters.planning_runs(rulebook.on(self.day)):
            yield from self.planning_blocks()
        else:
            yield web.Note(msg("{day} belongs to the day-ahead market, not to planning.", day=self.day))

    def planning_blocks(self) -> web.Blocks:
        raise NotImplementedError

    def is_closed(self) -> bool:
        return self.actor.role is Role.PARTICIPANT and timetable.is_past(GATE, self.day)

    def state(self, row: Notified | None) -> web.Tiles:
        state = msg("Notified") if row else msg("Not notified")
        if row and row.copied_from:
            state = msg("Copied from {day}", day=row.copied_from)
        gate = web.Tile(msg("Gate"), timetable.due_at(GATE, self.day), countdown=True)
        return web.Tiles(gate, web.Tile(msg("Status"), state))

    def energy_grid(self, title: Message, energy_wh: list[int], save: Callable[..., object]) -> web.Grid:
        return web.Grid(
            title,
            web.hour_rows(self.day),
            [web.GridColumn("mwh", "MWh", places=6)],
            values=[{"mwh": wh} for wh in energy_wh],
            submit=lambda rows: save(energy_wh=[row["mwh"] for row in rows]),
            readonly=self.is_closed(),
            done=msg("It is notified."),
        )


class Schedules(_Day):
    title = msg("Schedules (GÜP)")

    def planning_blocks(self) -> web.Blocks:
        units = {held.unit.code: held for held in notified.units(actor=self.actor, day=self.day)}
        if not (code := self.choose("unit", msg("Unit"), [(code, code) for code in units])):
            yield web.Note(msg("No unit of yours notifies a schedule on this day."))
            return
        row = notified.schedules(actor=self.actor, day=self.day).get(units[code].unit_id)
        save = partial(operations.submit_schedule, actor=self.actor, unit=code, day=self.day)
        yield self.state(row)
        yield web.Row(self.energy_grid(self.title, row.energy_wh if row else [], save), web.Upload(imports.SCHEDULES))


class Forecasts(_Day):
    title = msg("Consumption forecasts")

    def planning_blocks(self) -> web.Blocks:
        ids = {each.code: each.pk for each in notified.participants(actor=self.actor, day=self.day)}
        code = self.choose("participant", msg("Participant"), [(code, code) for code in ids])
        row = notified.forecasts(actor=self.actor, day=self.day).get(ids.get(code, 0))
        save = partial(operations.submit_forecast, actor=self.actor, participant=code, day=self.day)
        yield self.state(row)
        yield web.Row(self.energy_grid(self.title, row.energy_wh if row else [], save), web.Upload(imports.FORECASTS))


class Offers(_Day):
    title = msg("Planning offers")

    def planning_blocks(self) -> web.Blocks:
        units = {h.unit.code: h for h in notified.units(actor=self.actor, day=self.day) if h.is_balancing}
        self.unit = self.choose("unit", msg("Unit"), [(code, code) for code in units])
        if not self.unit:
            yield web.Note(msg("You have no balancing entity on this day."))
            return
        self.side = Side(self.choose("side", msg("Side"), [(side.value, side.label) for side in Side]))
        row = notified.offer_sets(actor=self.actor, day=self.day).get(units[self.unit].unit_id)
        self.offers = row.offers if row else []
        yield self.state(row)
        yield self._hourly_grid()
        yield from self._others()
        yield web.Upload(imports.OFFERS)

    def _save(self, offers: list[Offer]) -> None:
        operations.submit_offers(actor=self.actor, unit=self.unit, day=self.day, offers=offers)

    def _hourly_grid(self) -> web.Grid:
        shown = [offer for offer in self.offers if offer.kind is OfferKind.HOURLY and offer.side is self.side]
        wanted = max((offer.level for offer in shown), default=1) + 2
        levels = range(1, min(wanted, rulebook.on(self.day)[parameters.MAX_LEVELS]) + 1)
        values: list[dict[str, int | None]] = [{} for _ in range(calendar.hours_in_day(self.day))]
        for offer in shown:
            cells = {f"price{offer.level}": offer.price_kurus, f"mwh{offer.level}": offer.volume_mwh}
            values[offer.span[0]] |= {**cells, "indivisible": 1 if offer.indivisible else None}

        def save(rows: _Values) -> None:
            offers = [offer for offer in self.offers if offer not in shown]
            for hour, row in enumerate(rows):
                for n in levels:
                    kurus, mwh = row[f"price{n}"], row[f"mwh{n}"]
                    if kurus is not None and mwh is not None:
                        offers.append(
                            Offer(OfferKind.HOURLY, self.side, kurus, mwh, hour, 1, n, bool(row["indivisible"]))
                        )
                    elif (kurus, mwh) != (None, None):
                        raise refusal(msg("Give both a price and a volume."), hour=hour, level=n)
            self._save(offers)

        columns = [
            web.GridColumn(f"{key}{n}", label, places, msg("Level {n}", n=n), {"level": n, "field": key})
            for n in levels
            for key, label, places in (("mwh", "MWh", 0), ("price", "TL/MWh", 2))
        ]
        return web.Grid(
            msg("Hourly offers"),
            web.hour_rows(self.day),
            [*columns, web.GridColumn("indivisible", msg("Indivisible (1)"))],
            values=values,
            submit=save,
            readonly=self.is_closed(),
            done=msg("It is notified."),
            help=msg("Each level adds to the one before. More levels appear when you have saved these."),
        )

    def _others(self) -> web.Blocks:
        def add(kind: str, side: str, price: int, mwh: int, hour: int | None, block_hours: int | None) -> None:
            self._save([*self.offers, Offer(OfferKind(kind), Side(side), price, mwh, hour, block_hours or 1)])

        withdraw = web.RowAction(
            msg("Withdraw"), lambda row: self._save([o for n, o in enumerate(self.offers) if n != row["pk"]])
        )
        yield web.Table(
            msg("Block and flexible offers"),
            [{"pk": n, **vars(offer)} for n, offer in enumerate(self.offers) if offer.kind is not OfferKind.HOURLY],
            [
                Column("kind", msg("Type"), choices=OfferKind),
                Column("side", msg("Side"), choices=Side),
                Column("hour", msg("First hour"), "number"),
                Column("hours", msg("Hours"), "number"),
                Column("volume_mwh", "MWh", "number"),
                Column("price_kurus", msg("Price"), "price"),
            ],
            actions=[] if self.is_closed() else [withdraw],
            empty=msg("None."),
        )
        if not self.is_closed():
            kinds = [(kind.value, kind.label) for kind in (OfferKind.BLOCK, OfferKind.FLEXIBLE)]
            form = {
                "kind": fields.Choice(msg("Type"), kinds),
                "side": fields.Choice(msg("Side"), Side),
                "price": fields.Price(msg("Price")),
                "mwh": fields.Whole(msg("Energy (MWh)")),
                "hour": fields.Whole(msg("First hour"), required=False),
                "block_hours": fields.Whole(msg("Block hours"), required=False),
            }
            yield web.Form(msg("New block or flexible offer"), form, submit=add, button=msg("Add"), folded=True)


class Results(_Day):
    roles = READERS
    title = msg("Day-ahead plan")

    def planning_blocks(self) -> web.Blocks:
        labels, plan = web.hour_labels(self.day), results.latest(self.day)
        hour = Column(lambda row: labels[row.hour], msg("Hour"))
        if plan is None:
            yield web.Note(msg("This day has not been planned yet."))
        else:
            state = msg("Final") if hasattr(plan, "final") else msg("Provisional")
            yield web.Tiles(web.Tile(msg("Status"), state), web.Tile(msg("Version"), plan.version))
            series = [web.Series("SGÖF", plan.prices_kurus, "step", places=2)]
            yield web.Chart(msg("Day-ahead price (SGÖF)"), series, labels=labels, unit="TL/MWh")
        totals = [
            Column("demand_wh", msg("Demand forecast"), "energy"),
            Column("price_kurus", "SGÖF", "price"),
            Column("need_wh", msg("Notified deficit"), "energy"),
            Column("shortage_wh", msg("Shortage"), "energy"),
            Column("unbalanced_wh", msg("Left unbalanced"), "energy"),
            Column("congestion_wh", msg("Tag 1"), "energy"),
            Column("unrelieved_wh", msg("Unrelieved congestion"), "energy"),
        ]
        yield web.Table(msg("The system"), results.hours(self.day), [hour, *totals], page_size=25)
        if plan and self.actor.role in notified.NOTIFIERS:
            yield from self._own(hour, is_final=hasattr(plan, "final"))
        if rulebook.on(self.day)[parameters.TAKES_CONGESTIONS]:
            yield from self._congestions()

    def _own(self, hour: Column, *, is_final: bool) -> web.Blocks:
        foreseen = results.foreseen(actor=self.actor, day=self.day)
        if foreseen and not is_final and self.actor.role is Role.PARTICIPANT:
            yield web.Buttons(web.Link(msg("Object"), web.url("core:object", OBJECTION_KIND, foreseen[0].outcome_id)))
        columns = [
            Column("unit.code", msg("Unit"), search=True),
            Column("kind", msg("Type"), choices=OfferKind),
            Column("side", msg("Side"), choices=Side),
            Column("tag", msg("Tag"), "number"),
            Column("energy_wh", msg("Energy"), "energy"),
            Column("offer_price_kurus", msg("Offer price"), "price"),
            Column("price_kurus", msg("Price"), "price"),
        ]
        yield web.Table(msg("Instructions"), results.instructions(actor=self.actor, day=self.day), [hour, *columns])
        columns = [
            Column("participant", msg("Participant"), search=True),
            Column("scheduled_wh", "GÜP", "energy"),
            Column("contracted_wh", msg("Contracts"), "energy"),
            Column("forecast_wh", msg("Consumption forecast"), "energy"),
            Column("foreseen_wh", "ÖEDM", "energy", total=True),
            Column("amount_kurus", msg("Amount"), "lira", total=True),
        ]
        yield web.Table(msg("Foreseen imbalance (ÖEDM)"), foreseen, [hour, *columns], page_size=25)

    def _congestions(self) -> web.Blocks:
        columns = [
            Column(lambda row: ", ".join(row.unit_codes), msg("Units")),
            Column("first_hour", msg("First hour"), "number"),
            Column("last_hour", msg("Last hour"), "number"),
            Column("least_wh", msg("At least"), "energy"),
            Column("most_wh", msg("At most"), "energy"),
            Column("reason", msg("Reason")),
        ]
        yield web.Table(msg("Congestions"), notified.congestions(actor=self.actor, day=self.day), columns)
        if self.actor.role is Role.SYSTEM_OPERATOR:
            form = {
                "unit_codes": fields.Choices(msg("Units"), [(code, code) for code in notified.unit_codes(self.day)]),
                "first_hour": fields.Whole(msg("First hour")),
                "last_hour": fields.Whole(msg("Last hour")),
                "least_wh": fields.Energy(msg("At least"), required=False),
                "most_wh": fields.Energy(msg("At most"), required=False),
                "reason": fields.Text(msg("Reason")),
            }
            enter = partial(operations.enter_congestion, actor=self.actor, day=self.day)
            yield web.Form(msg("New congestion"), form, submit=enter, folded=True)
