"""A day's contracts, one contract, and the pages on which one is entered."""

from collections.abc import Mapping
from datetime import date

from markets.bilateral import imports, operations
from markets.bilateral.models import ContractVersion
from markets.bilateral.queries import contracts
from markets.bilateral.rules import notifications
from markets.bilateral.rules.kinds import Status
from markets.bilateral.views import listings
from markets.bilateral.views.notifications import awaiting_me
from mms.core import clock, rulebook, web
from mms.core.actors import Actor, Duty, Role
from mms.core.quantities import volume
from mms.core.text import msg
from mms.core.web import Column, GridColumn, fields
from registration.views.choosing import choose_zone


def _gate_tile(day: date) -> web.Tile:
    closes_at = contracts.closes_at(day)
    if clock.now() < closes_at:
        for_sellers = notifications.closes_for(closes_at, is_seller=True, rules=rulebook.on(day))
        note = msg("For the seller: {time}", time=for_sellers) if for_sellers < closes_at else ""
        return web.Tile(msg("Gate closes in"), closes_at, note=note, countdown=True)
    return web.Tile(msg("Gate"), msg("Closed"), note=closes_at, tone="muted")


def position_chart(actor: Actor, day: date, position: contracts.Position) -> web.Chart | None:
    if not any(position.sold_lots + position.bought_lots):
        return None
    if actor.role is Role.MARKET_OPERATOR:
        series = [web.Series(msg("Contracted"), position.sold_lots, "bar", places=1)]
    else:
        sides = ((msg("Sold"), position.sold_lots), (msg("Bought"), position.bought_lots))
        series = [web.Series(label, lots, "bar", places=1) for label, lots in sides if any(lots)]
    title = msg("Confirmed bilateral contracts, {day}", day=day)
    return web.Chart(title, series, labels=web.hour_labels(day), unit="MWh")


class Contracts(web.Page):
    roles = contracts.VIEWERS
    title = msg("Bilateral contracts (İA)")
    picker = "day"
    default_offset = 1

    def blocks(self) -> web.Blocks:
        position = contracts.position(actor=self.actor, day=self.day)
        versions = contracts.versions_between(actor=self.actor, first_day=self.day, last_day=self.day)
        sold, bought = volume(sum(position.sold_lots)), volume(sum(position.bought_lots))
        yield listings.entry_buttons(self.actor, self.day)
        yield web.Tiles(
            _gate_tile(self.day),
            *(
                [web.Tile(msg("Sold"), sold), web.Tile(msg("Bought"), bought)]
                if self.actor.role is Role.PARTICIPANT
                else [web.Tile(msg("Contracted"), sold)]
            ),
            web.Tile(msg("Unconfirmed contracts"), versions.filter(status=Status.PENDING).count()),
        )
        if self.actor.role is Role.PARTICIPANT:
            yield from awaiting_me(self.actor)
        yield listings.versions(
            msg("Contracts of the day"), versions, empty=msg("No contract is notified for this day.")
        )
        yield position_chart(self.actor, self.day, position)


class Contract(web.Page):
    roles = contracts.VIEWERS
    title = msg("Bilateral contract")

    def blocks(self) -> web.Blocks:
        version = contracts.version(actor=self.actor, version_id=self.kwargs["version_id"])
        sides = {"seller": version.seller.code, "buyer": version.buyer.code, "zone": version.zone.code}
        self.subtitle = contracts.describe(version, [version.day])
        notification = web.Link(version.notification_id, web.url("bilateral:notification", version.notification_id))
        facts = web.Facts(
            msg("Version {number}", number=version.version),
            [
                (msg("Status"), web.Badge(Status(version.status).label, listings.TONES.get(version.status, "muted"))),
                (msg("Seller"), version.seller.name),
                (msg("Buyer"), version.buyer.name),
                (msg("Zone"), version.zone.code),
                (msg("Volume"), volume(version.total_lots)),
                (msg("Notification"), notification),
                (msg("Notified at"), version.notification.notified_at),
                (msg("Answered at"), version.decided_at),
                *([(msg("Reason"), version.reason)] if version.reason else []),
            ],
        )
        series = [web.Series(msg("Volume"), version.volumes_lots, "bar", places=1)]
        labels = web.hour_labels(version.day)
        yield web.Row(facts, web.Chart(msg("Delivery"), series, labels=labels, unit="MWh"))
        is_open = clock.now() < contracts.closes_at(version.day)
        if version.status == Status.CONFIRMED and is_open and Duty.TRADE in self.actor.duties:
            yield web.Buttons(web.Link(msg("Change the volumes"), self._change_address(version)))
            yield web.Form(
                msg("Cancel the contract"),
                {"last_day": fields.Day(msg("Up to and including"), initial=version.day)},
                lambda last_day: operations.cancel(actor=self.actor, first_day=version.day, last_day=last_day, **sides),
                button=msg("Ask to cancel"),
                help=msg("The contract stands until the other side confirms the cancellation."),
                done=lambda outcome: outcome.summary,
                folded=True,
            )
        yield listings.versions(msg("All versions"), contracts.history(actor=self.actor, of=version))
        hours = [{"hour": label, "lots": lots} for label, lots in zip(labels, version.volumes_lots, strict=True)]
        columns = [
            Column("hour", msg("Hour")),
            Column("lots", msg("Lots"), "number", total=True),
            Column(lambda row: row["lots"], msg("Volume"), "volume", total=True),
        ]
        yield web.Table(msg("Hours"), hours, columns)

    def _change_address(self, version: ContractVersion) -> str:
        sells = version.seller_id == self.actor.participant_id
        other = version.buyer if sells else version.seller
        side = "sell" if sells else "buy"
        return web.url("bilateral:notify", day=version.day, side=side, other=other.code, zone=version.zone.code)


class Notify(web.Page):
    roles = (Role.PARTICIPANT,)
    title = msg("Notify a contract")
    picker = "day"

    def default_date(self) -> date:
        return contracts.next_open_day()

    def blocks(self) -> web.Blocks:
        others = [
            (one.code, f"{one.code} · {one.name}") for one in contracts.counterparties(actor=self.actor, day=self.day)
        ]
        side = self.choose("side", msg("Side"), [("sell", msg("I sell")), ("buy", msg("I buy"))])
        other = self.choose("other", msg("Counterparty"), [("", msg("Choose…")), *others])
        zone = choose_zone(self).code
        if not other:
            yield web.Note(msg("Choose the first delivery day, your side and the counterparty above."))
            return
        own = contracts.own_code(actor=self.actor)
        seller, buyer = (own, other) if side == "sell" else (other, own)

        def confirmed(day: date) -> list[Mapping[str, int]]:
            version = contracts.in_force(actor=self.actor, seller=seller, buyer=buyer, zone=zone, day=day)
            return [{"lots": lots, "in_force": lots} for lots in version.volumes_lots] if version else []

        def submit(values: web.GridValues, last_day: date) -> operations.Outcome:
            return operations.notify(
                actor=self.actor,
                seller=seller,
                buyer=buyer,
                zone=zone,
                first_day=self.day,
                last_day=last_day,
                volumes_lots=[row["lots"] or 0 for row in values],
            )

        def plot(values: web.GridValues, row: int) -> web.Chart:
            series = [web.Series(msg("Volume"), [line["lots"] or 0 for line in values], "bar", places=1)]
            return web.Chart(msg("Delivery each day"), series, labels=web.hour_labels(self.day), unit="MWh")

        standing_lots = sum(row["in_force"] for row in confirmed(self.day))
        yield web.Tiles(
            _gate_tile(self.day),
            web.Tile(msg("First delivery day"), self.day),
            web.Tile(msg("Confirmed for that day"), volume(standing_lots)),
        )
        yield web.Grid(
            msg("{seller} sells to {buyer}", seller=seller, buyer=buyer),
            web.hour_rows(self.day),
            [GridColumn("lots", msg("Lots")), GridColumn("in_force", msg("Confirmed lots"), readonly=True)],
            values=confirmed(self.day),
            submit=submit,
            copy=confirmed,
            plot=plot,
            fields={"last_day": fields.Day(msg("Repeat up to and including"), initial=self.day)},
            button=msg("Notify"),
            help=msg("A lot is 0.1 MWh. The contract counts once the other side has confirmed it."),
            done=lambda outcome: outcome.summary,
            then=web.url("bilateral:contracts", day=self.day),
        )


class Upload(web.Page):
    roles = (Role.PARTICIPANT,)
    title = msg("Upload bilateral contracts")

    def blocks(self) -> web.Blocks:
        yield web.Note(
            msg(
                "Each day in the file is notified whole: an hour without a row has no volume. The other side confirms,"
                " or uploads the same volumes."
            )
        )
        yield web.Upload(imports.CONTRACTS)
