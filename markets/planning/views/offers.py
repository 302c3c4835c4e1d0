"""The page of a unit's planning offers (DUY 39-42)."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple

from markets.planning import imports, operations
from markets.planning.queries import notified
from markets.planning.rules import parameters
from markets.planning.rules.kinds import Offer, OfferKind, Side
from markets.planning.views.day import NotifyingPage
from mms.core import calendar, rulebook, web
from mms.core.errors import refusal
from mms.core.text import msg
from mms.core.web import Column, fields

_Values = Sequence[Mapping[str, int | None]]


class Offers(NotifyingPage):
    title = msg("Planning offers")

    def planning_blocks(self) -> web.Blocks:
        self.unit = self.choose_unit(notified.units(actor=self.actor, day=self.day).filter(is_balancing=True))
        if not self.unit:
            yield web.Note(msg("Only balancing entities make offers, and there is none here on this day."))
            return
        self.side = Side(self.choose("side", msg("Side"), [(side.value, side.label) for side in Side]))
        row = notified.offer_sets(actor=self.actor, day=self.day).filter(unit__code=self.unit).first()
        self.offers = row.offers if row else []
        yield self.state(row)
        yield self._hourly_grid()
        yield from self._others()
        yield self.upload(imports.OFFERS)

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
            [*columns, web.GridColumn("indivisible", msg("Indivisible"))],
            values=values,
            submit=save,
            readonly=self.is_readonly,
            done=msg("It is notified."),
            help=msg(
                "Each level adds to the one before. More levels appear when you have saved these. "
                "Put 1 under Indivisible to have an hour's levels accepted only whole."
            ),
        )

    def _others(self) -> web.Blocks:
        def add(kind: str, side: str, price: int, mwh: int, hour: int | None, block_hours: int | None) -> None:
            self._save([*self.offers, Offer(OfferKind(kind), Side(side), price, mwh, hour, block_hours or 1)])

        def remove(offer: Offer) -> None:
            kept = list(self.offers)
            kept.remove(offer)
            self._save(kept)

        # A row is known by its terms, so that a page left open never withdraws another offer.
        rows = [
            {"pk": "-".join(map(str, astuple(offer))), "offer": offer, **vars(offer)}
            for offer in self.offers
            if offer.kind is not OfferKind.HOURLY
        ]
        withdraw = web.RowAction(msg("Withdraw"), lambda row: remove(row["offer"]))
        yield web.Table(
            msg("Block and flexible offers"),
            rows,
            [
                Column("kind", msg("Type"), choices=OfferKind),
                Column("side", msg("Side"), choices=Side),
                Column("hour", msg("First hour"), "number"),
                Column("hours", msg("Block hours"), "number"),
                Column("volume_mwh", "MWh", "number"),
                Column("price_kurus", msg("Price"), "price"),
            ],
            actions=[] if self.is_readonly else [withdraw],
            empty=msg("No block or flexible offers for this day."),
        )
        if not self.is_readonly:
            kinds = [(kind.value, kind.label) for kind in (OfferKind.BLOCK, OfferKind.FLEXIBLE)]
            form = {
                "kind": fields.Choice(msg("Type"), kinds, initial=OfferKind.BLOCK.value),
                "side": fields.Choice(msg("Side"), Side, initial=self.side.value),
                "price": fields.Price(msg("Price")),
                "mwh": fields.Whole(msg("Energy (MWh)")),
                "hour": fields.Whole(msg("First hour"), required=False, help=msg("Of a block; hours count from 0.")),
                "block_hours": fields.Whole(msg("Block hours"), required=False),
            }
            yield web.Form(msg("New block or flexible offer"), form, submit=add, button=msg("Add"), folded=True)
