"""A day of frequency control: obligations and units, additional reserve, and the transfer platform."""

from abc import ABC, abstractmethod
from functools import partial
from typing import Any

from markets.ancillary.operations import additional_reserve, reserve, transfers
from markets.ancillary.operations.additional_reserve import Called, bidder
from markets.ancillary.queries import qualification
from markets.ancillary.queries import reserve as queries
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.parameters.frequency import NOTIFY_AHEAD, TRANSFER_AHEAD, UPDATE_AHEAD
from markets.ancillary.rules.services import FREQUENCY_CONTROL, KW_PER_MW, Service, capacity_price, power
from markets.ancillary.rules.tenders import totals
from markets.ancillary.views.power import power_column, power_field, price_column
from mms.core import calendar, clock, rulebook, web
from mms.core.actors import Role
from mms.core.errors import Refusal
from mms.core.text import Message, msg
from mms.core.web import Column, GridColumn, fields
from mms.core.web.columns import read

_STATES = {"notified": msg("On a unit"), "no_unit": msg("On no unit"), "offered": msg("Offered in balancing")}
_OFFER_STATES = {"open": msg("Open"), "taken": msg("Taken"), "withdrawn": msg("Withdrawn"), "closed": msg("Closed")}


class _ReservePage(web.Page, ABC):
    roles = READERS
    title = msg("Frequency control reserve")
    picker = "day"

    def blocks(self) -> web.Blocks:
        self.service = Service(self.choose("service", msg("Service"), [(s, s.label) for s in FREQUENCY_CONTROL]))
        self.asked: dict[str, Any] = {"actor": self.actor, "service": self.service, "day": self.day}
        self.provides = self.actor.role is Role.PARTICIPANT
        tabs = (
            (msg("Obligations and units"), "ancillary:reserve"),
            (msg("Additional reserve"), "ancillary:additional-reserve"),
            (msg("Transfer platform"), "ancillary:transfers"),
        )
        yield web.Tabs(*(web.Link(text, web.url(name, day=self.day, service=self.service)) for text, name in tabs))
        yield from self.content() or ()

    @abstractmethod
    def content(self) -> web.Blocks:
        """What stands under the tabs."""

    def own_units(self) -> list[str]:
        own = qualification.qualified(self.service, self.day, self.actor.require_participant())
        return [row.unit.code for row in own.values()]

    def hour_field(self, label: Message) -> fields.Choice:
        return fields.Choice(label, list(enumerate(web.hour_labels(self.day))))

    def hour_column(self, path: str) -> Column:
        return Column(lambda row: calendar.hour_label(self.day, read(row, path)), msg("Hour"), field=path)


class Obligations(_ReservePage):
    def content(self) -> web.Blocks:
        lines = queries.lines(**self.asked)
        for state, message in (
            ("no_unit", msg("Reserve that stands on no unit counts as not provided (ASR 13(1)(e), 21(1)(e)).")),
            ("offered", msg("Reserve that is also offered in balancing counts as not provided (ASR 12(2), 20(3)).")),
        ):
            if any(line.state == state for line in lines):
                yield web.Note(message, tone="warn")
        yield web.Table(
            msg("Obligations"),
            lines,
            [
                self.hour_column("obligation.hour"),
                Column("unit", msg("Unit")),
                power_column("obligation.reserve_kw", msg("Reserve")),
                Column(
                    "state",
                    msg("State"),
                    choices=_STATES,
                    tones={"notified": "good", "no_unit": "warn", "offered": "bad"},
                ),
                None if self.provides else Column("participant", msg("Participant")),
                price_column("obligation.price_kurus", msg("Capacity fee")),
                Column("awardee", msg("Won by")),
                Column("obligation.is_additional", msg("Additional")),
            ],
            empty=msg("There is no obligation on this day. Obligations follow from tenders and transfers."),
        )
        if self.provides and lines:
            yield self._units(lines)

    def _units(self, lines: list[queries.Line]) -> web.Grid:
        notified = queries.notified(**self.asked)
        codes = sorted({*self.own_units(), *notified})
        values = [
            {
                "owed": sum(line.obligation.reserve_kw for line in lines if line.obligation.hour == hour),
                **{f"unit{n}": notified[code][hour] for n, code in enumerate(codes) if code in notified},
            }
            for hour in range(calendar.hours_in_day(self.day))
        ]

        def submit(rows: web.GridValues) -> None:
            reserves_kw = {code: [row[f"unit{n}"] or 0 for row in rows] for n, code in enumerate(codes)}
            reserve.notify_units(reserves_kw=reserves_kw, **self.asked)

        return web.Grid(
            msg("Reserve by unit (MW)"),
            web.hour_rows(self.day),
            [
                GridColumn("owed", msg("Owed"), places=3, readonly=True),
                *(GridColumn(f"unit{n}", code, places=3, place={"unit": code}) for n, code in enumerate(codes)),
            ],
            values=values,
            submit=submit,
            button=msg("Notify"),
            done=msg("The units are notified."),
            help=msg("An hour can change until {n} minutes before it.", n=rulebook.on(self.day)[NOTIFY_AHEAD]),
        )


def _outcome(called: Called) -> Message:
    return msg(
        "Bought: {bought}. Called but unavailable: {unavailable}. Still short: {short}.",
        bought=power(called.bought_kw),
        unavailable=power(called.unavailable_kw),
        short=power(called.short_kw),
    )


class AdditionalReserve(_ReservePage):
    def content(self) -> web.Blocks:
        spares = queries.spare_bids(**self.asked)
        if self.actor.role is Role.SYSTEM_OPERATOR and spares:
            bidders = [(code, code) for code in sorted(set(map(bidder, spares)))]
            yield web.Form(
                msg("Call additional reserve"),
                {
                    "hour": self.hour_field(msg("Hour")),
                    "volume_kw": power_field(msg("Reserve")),
                    "passed_over": fields.Choices(msg("Pass over, for a constraint"), bidders, required=False),
                },
                partial(additional_reserve.call, **self.asked),
                button=msg("Call"),
                done=_outcome,
                help=msg("The cheapest unselected bids are taken first, each at its own price (ASR 18(2), 26(2))."),
            )
        rows = [{"bidder": bidder(row), **step._asdict()} for row in spares for step in row.steps if step.volume_kw]
        yield web.Table(
            msg("Unselected bids that still stand"),
            sorted(rows, key=lambda row: (row["period"], row["price_kurus"])),
            [
                self.hour_column("period"),
                Column("bidder", msg("Bidder")),
                power_column("volume_kw", msg("Capacity")),
                price_column("price_kurus", msg("Price")),
            ],
            empty=msg("No unselected bid stands on this day."),
        )
        if not (self.provides and spares):
            return
        hours = calendar.hours_in_day(self.day)
        standing = [totals(spare.steps, hours) for spare in spares]

        def submit(rows: web.GridValues) -> None:
            for n, spare in enumerate(spares):
                if (volumes_kw := [(row[f"bid{n}"] or 0) * KW_PER_MW for row in rows]) != standing[n]:
                    unit = spare.unit.code if spare.unit else ""
                    try:
                        additional_reserve.update_bid(
                            actor=self.actor, tender_id=spare.tender_id, unit=unit, volumes_kw=volumes_kw
                        )
                    except Refusal as refused:
                        raise refused.at(bid=n) from None

        yield web.Grid(
            msg("Capacity that you still offer (MW)"),
            web.hour_rows(self.day),
            [GridColumn(f"bid{n}", bidder(spare), place={"bid": n}) for n, spare in enumerate(spares)],
            values=[{f"bid{n}": kws[hour] // KW_PER_MW for n, kws in enumerate(standing)} for hour in range(hours)],
            submit=submit,
            button=msg("Update"),
            done=msg("Your bids are updated."),
            help=msg(
                "More goes on your lowest price, and less comes off your highest, until {n} minutes before the hour.",
                n=rulebook.on(self.day)[UPDATE_AHEAD],
            ),
        )


def _giver(row: queries.Listing) -> Message | str:
    return msg("System operator") if row.is_sought else row.giver or msg("Another provider")


class Transfers(_ReservePage):
    def content(self) -> web.Blocks:
        listings, now, own_id = queries.listings(**self.asked), clock.now(), self.actor.participant_id
        withdraw = web.RowAction(
            msg("Withdraw"),
            lambda row: transfers.withdraw(actor=self.actor, offer_id=row.pk),
            when=lambda row: row.offer.state(now) == "open" and row.offer.giver_id == own_id,
        )
        yield web.Table(
            msg("Offers"),
            listings,
            [
                self.hour_column("offer.hour"),
                power_column("offer.left_kw", msg("Left")),
                price_column("offer.price_kurus", msg("The taker gets")),
                Column(lambda row: row.offer.state(now), msg("State"), choices=_OFFER_STATES, tones={"open": "info"}),
                Column(_giver, msg("Given by")),
                Column(
                    lambda row: row.offer.recipient.code if row.offer.recipient else msg("Everybody"), msg("Open to")
                ),
                power_column("offer.volume_kw", msg("Offered")),
                Column("offer.closes_at", msg("Closes")),
            ],
            actions=[] if self.actor.role is Role.MARKET_OPERATOR else [withdraw],
            empty=msg("Nothing is offered for this day."),
        )
        if self.provides and not self.own_units() and not queries.lines(**self.asked):
            yield web.Note(msg("To take an obligation over, you need an agreement and a certified unit (ASR 8)."))
        elif self.provides:
            to_take = [row for row in listings if row.offer.state(now) == "open" and row.offer.giver_id != own_id]
            yield web.Row(self._taking(to_take), self._offering()) if to_take else self._offering()
        elif self.actor.role is Role.SYSTEM_OPERATOR:
            yield self._seeking()
        yield web.Table(
            msg("Transfers"),
            queries.transfers(**self.asked),
            [
                self.hour_column("offer.hour"),
                Column(lambda row: str(row.offer.giver or msg("System operator")), msg("Given by")),
                Column("taker.code", msg("Taken by")),
                Column("unit.code", msg("Unit")),
                power_column("volume_kw", msg("Reserve")),
                price_column("offer.price_kurus", msg("The taker gets")),
                Column("at", msg("Time")),
            ],
            empty=msg("Nothing has been transferred for this day."),
        )

    def _taking(self, listings: list[queries.Listing]) -> web.Form:
        offers = [
            (o.pk, f"{calendar.hour_label(o.day, o.hour)} · {power(o.left_kw)} · {capacity_price(o.price_kurus)}")
            for o in (row.offer for row in listings)
        ]
        return web.Form(
            msg("Take an obligation over"),
            {
                "offer_id": fields.Choice(msg("Offer to take"), offers),
                "unit": fields.Choice(msg("Unit"), [(code, code) for code in self.own_units()]),
                "volume_kw": power_field(msg("Reserve"), required=False, help=msg("By default, all that is left.")),
            },
            partial(transfers.take, actor=self.actor),
            button=msg("Take over"),
            done=msg("The obligation is now yours."),
        )

    def _offering(self) -> web.Form:
        return web.Form(
            msg("Offer your obligation"),
            {
                "first_hour": self.hour_field(msg("First hour")),
                "last_hour": self.hour_field(msg("Last hour")),
                "volume_kw": power_field(msg("Reserve")),
                "price_kurus": fields.Lira(msg("You pay the taker"), unit="TL/MW"),
                "recipient": fields.Text(
                    msg("Privately to"), max_length=32, required=False, help=msg("A participant's code.")
                ),
            },
            partial(transfers.offer, **self.asked),
            button=msg("Offer"),
            done=msg("Your offer is on the platform."),
            help=msg(
                "It can be taken until {n} minutes before its hour. The two of you settle its price between you.",
                n=rulebook.on(self.day)[TRANSFER_AHEAD],
            ),
        )

    def _seeking(self) -> web.Form:
        return web.Form(
            msg("Seek reserve on the platform"),
            {
                "hour": self.hour_field(msg("Hour")),
                "volume_kw": power_field(msg("Reserve")),
                "price_kurus": fields.Lira(msg("Capacity fee"), unit="TL/MW"),
                "reason": fields.Text(msg("Why unselected bids cannot serve"), required=False),
            },
            partial(transfers.seek, **self.asked),
            button=msg("Seek"),
            done=msg("The providers have been asked."),
            folded=True,
        )
