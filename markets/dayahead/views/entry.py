"""What the pages for entering orders have in common."""

from datetime import date
from functools import cached_property

from markets.dayahead import operations
from markets.dayahead.queries import book, orders, progress
from markets.dayahead.rules.kinds import OrderKind
from markets.dayahead.rules.parameters import LOT_STEP, market_runs
from mms.core import calendar, clock, rulebook, web
from mms.core.actors import Duty, Role
from mms.core.errors import refusal
from mms.core.parameters import Rules
from mms.core.quantities import price
from mms.core.rules.parameters import PRICE_CAP, PRICE_FLOOR
from mms.core.text import Message, in_my_language, msg
from registration.queries import register, standing
from registration.rules.kinds import Activity

STYLES = ("dayahead/orders.css",)


def choose_zone(page: web.Page) -> str:
    """With one zone there is nothing to choose."""
    zones = register.zones()
    if len(zones) == 1:
        return zones[0].code
    return page.choose("zone", msg("Zone"), [(zone.code, zone.code) for zone in zones])


def announcements(day: date) -> web.Blocks:
    """What the market operator has changed about this day."""
    for intervention in progress.interventions(day):
        yield web.Note(
            msg("{time}: {text}", time=intervention.made_at, text=in_my_language(intervention.announcement)), "warn"
        )


class EntryPage(web.Page):
    """Opens on the first day whose gate is open."""

    roles = (Role.PARTICIPANT,)
    picker = "day"
    styles = STYLES

    def default_date(self) -> date:
        tomorrow = clock.today() + calendar.DAY
        return tomorrow if progress.gate(rulebook.on(tomorrow)).is_open(clock.now()) else tomorrow + calendar.DAY

    @cached_property
    def rules(self) -> Rules:
        return rulebook.on(self.day)

    @cached_property
    def gate(self) -> progress.Gate:
        return progress.gate(self.rules)

    @cached_property
    def can_trade(self) -> bool:
        return Duty.TRADE in self.actor.duties

    @cached_property
    def can_change(self) -> bool:
        return self.can_trade and market_runs(self.rules) and self.gate.is_open(clock.now())

    @property
    def is_readonly(self) -> bool:
        """A post that just missed the gate must still reach the operation, to be refused with the reason."""
        return not (self.can_change or (self.can_trade and self.request.method == "POST"))

    def hint(self, text: Message) -> Message:
        """A grid's help, with the day's step of volumes if that is more than a lot."""
        if (step := self.rules[LOT_STEP]) == 1:
            return text
        return msg("{text} On this day, volumes are multiples of {step} lots.", text=text, step=step)

    def address_of(self, page: str, **query: object) -> str:
        """Another of these pages, for the same day and zone."""
        zone = {"zone": zone_code} if (zone_code := self.request.GET.get("zone")) else {}
        return web.url(f"dayahead:{page}", day=self.day, **zone, **query)

    def copy_form(self, title: Message, *kinds: OrderKind) -> web.Form | None:
        """Submits the orders of these kinds that are in force on another day."""

        def copy(source: date) -> Message:
            held = orders.in_force(actor=self.actor, day=source).filter(kind__in=kinds)
            hourly = [curve for order in held for curve in book.curves_of(order)]
            others = [book.indivisible_of(order) for order in held if order.kind != OrderKind.HOURLY]
            if not held:
                raise refusal(msg("There is nothing to copy from {day}.", day=source), field="source")
            entered = operations.submit_orders(actor=self.actor, day=self.day, hourly=hourly, indivisible=others)
            return msg("Orders copied from {day} and now in force: {count}.", day=source, count=len(entered))

        if self.is_readonly:
            return None
        return web.Form(
            title,
            {"source": web.fields.Day(msg("Copy from"), initial=self.day - calendar.DAY)},
            copy,
            button=msg("Copy and submit"),
            help=msg(
                "The copies are in force at once, in every zone. Each replaces your order of the same name, "
                "or your hourly order in its zone."
            ),
            folded=True,
            name="copy",
        )

    def heading(self, *tiles: web.Tile) -> web.Blocks:
        tabs = [
            (msg("My orders"), "orders"),
            (msg("Hourly"), "hourly"),
            (msg("Block"), "blocks"),
            (msg("Flexible"), "flexible"),
            (msg("Upload"), "upload"),
        ]
        yield web.Tabs(*(web.Link(label, self.address_of(name)) for label, name in tabs))
        if not market_runs(self.rules):
            yield web.Note(
                msg("There is no day-ahead market for {day}: day-ahead planning holds.", day=self.day), "warn"
            )
            return
        now, gate, participant_id = clock.now(), self.gate, self.actor.require_participant()
        if now < gate.opens_at:
            state = web.Tile(msg("Gate opens in"), gate.opens_at, countdown=True)
        elif now < gate.closes_at:
            state = web.Tile(msg("Gate closes in"), gate.closes_at, countdown=True, tone="good")
        else:
            state = web.Tile(msg("Gate"), msg("Closed"), note=gate.closes_at, tone="muted")
        yield web.Tiles(
            state,
            web.Tile(msg("Minimum price limit"), price(self.rules[PRICE_FLOOR])),
            web.Tile(msg("Maximum price limit"), price(self.rules[PRICE_CAP])),
            *tiles,
        )
        yield from announcements(self.day)
        if participant_id not in register.day_ahead_participant_ids(self.day):
            yield web.Note(msg("You are not registered for the day-ahead market on this day (DUY 32)."), "warn")
        barred = standing.barred(activity=Activity.DAY_AHEAD, at=now, participant_id=participant_id)
        if barred and (ban := standing.ban(participant_id=participant_id, activity=Activity.DAY_AHEAD, at=now)):
            yield web.Note(msg("{reason}", reason=ban), "bad")
        elif barred and now < gate.closes_at:
            warning = msg(
                "{reason} If this still holds at the check, your orders are left out.", reason=barred[participant_id]
            )
            yield web.Note(warning, "bad")
