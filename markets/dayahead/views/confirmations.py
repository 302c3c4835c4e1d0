"""Commercial transaction confirmations (DUY 63), and objecting to one."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from operator import itemgetter

from django.db.models import QuerySet

from markets.dayahead.models import Confirmation, Outcome
from markets.dayahead.queries import orders, progress, results
from markets.dayahead.rules.kinds import OBJECTION_KIND
from markets.dayahead.rules.reasons import Verdict
from markets.dayahead.views.entry import STYLES
from markets.dayahead.views.indivisible import side_of
from markets.dayahead.views.orders import left_out_table
from markets.dayahead.views.results import awaited, fallback_note, latest_published_day
from markets.dayahead.views.timeline import VERDICT_TONES, span, timeline
from mms.core import calendar, clock, objections, web
from mms.core.actors import Actor, Role
from mms.core.models import Objection
from mms.core.quantities import lira, volume
from mms.core.text import Message, msg
from mms.core.web import fields


def _confirmation_table(title: Message, rows: QuerySet[Confirmation]) -> web.Table:
    columns = [
        web.Column("id", msg("Number"), link=lambda row: web.url("dayahead:confirmation", row.pk)),
        web.Column("participant.code", msg("Participant"), search=True),
        web.Column("day_net_kurus", msg("Net amount"), "lira", total=True),
        web.Column("day_bought_lots", msg("Bought"), "volume", total=True),
        web.Column("day_sold_lots", msg("Sold"), "volume", total=True),
        web.Column("day_difference_kurus", msg("Difference amount"), "lira", total=True),
        web.Column("zone.code", msg("Zone")),
        web.Column("auction.number", msg("Auction run")),
    ]
    return web.Table(title, results.with_totals(rows), columns, empty=msg("No confirmations for this day."))


def objection_table(rows: QuerySet[Objection]) -> web.Table:
    columns = [
        web.Column("id", msg("Number"), link=lambda row: web.url("core:objection", row.pk)),
        web.Column("participant.code", msg("Participant")),
        web.Column("filed_at", msg("Filed")),
        web.Column("grounds", msg("Grounds")),
        web.Column("status", msg("Status"), choices=Objection.Status, tones={"open": "warn", "upheld": "good"}),
        web.Column("decision", msg("Decision")),
    ]
    return web.Table(msg("Objections"), rows, columns, empty=msg("Nobody has objected."))


def _placed(outcome: Outcome) -> str:
    if outcome.first_hour is None:
        return ""
    return span(outcome.auction.day, outcome.first_hour, outcome.first_hour + len(outcome.order.profile_lots) - 1)


def _fates(day: date, fates: Sequence[results.Fate]) -> web.Blocks:
    if not fates:
        return
    columns = [
        web.Column(
            "outcome.order.name", msg("Order"), link=lambda fate: web.url("dayahead:order", fate.outcome.order_id)
        ),
        web.Column("verdict", msg("Result"), choices=Verdict, tones=VERDICT_TONES),
        web.Column(lambda fate: side_of(fate.outcome.order), msg("Side")),
        web.Column("outcome.order.price_kurus", msg("Price"), "price"),
        web.Column("outcome.condition_price_kurus", msg("Condition price"), "price"),
        web.Column(lambda fate: _placed(fate.outcome), msg("Accepted for")),
        web.Column("outcome.shortfall_kurus", msg("Shortfall paid"), "lira", total=True),
        web.Column("reason", msg("Why")),
    ]
    explanation = msg(
        "The acceptance condition price is the average PTF of an order's hours, weighted by its volumes; "
        "for a flexible order, at the best place in its window (DAP 10(6), 11(5))."
    )
    if fates[0].outcome.auction.in_turn:
        explanation = msg(
            "The condition price is the mean PTF of a block's hours, and the day's highest PTF for a flexible sale "
            "(DUY 61, 62). An accepted block trades at that mean, or at its own price if that is better for you."
        )
    yield web.Table(msg("Block and flexible orders"), fates, columns, help=explanation, page_size=60)
    starts = {fate.outcome.order_id: fate.outcome.first_hour for fate in fates}
    yield timeline(msg("Where they were accepted"), day, [fate.outcome.order for fate in fates], starts=starts)


def _chart(confirmation: Confirmation) -> web.Chart:
    series = [
        web.Series(msg("Bought"), confirmation.bought_lots, "bar", places=1),
        web.Series(msg("Sold"), confirmation.sold_lots, "bar", places=1),
        web.Series(msg("Price (PTF)"), results.prices_of(confirmation), "step", places=2, right=True),
    ]
    labels = web.hour_labels(confirmation.auction.day)
    return web.Chart(msg("Volumes and prices"), series, labels=labels, unit="MWh", right_unit="TL/MWh")


def _hours(confirmation: Confirmation) -> web.Table:
    c = confirmation
    rows = [
        {
            "hour": calendar.hour_label(c.auction.day, hour),
            "price": kurus,
            "bought": c.bought_lots[hour],
            "sold": c.sold_lots[hour],
            "shortfall": c.sales_shortfall_kurus[hour] + c.purchases_shortfall_kurus[hour],
            "purchases": c.purchases_kurus[hour],
            "sales": c.sales_kurus[hour],
        }
        for hour, kurus in enumerate(results.prices_of(c))
    ]
    extra = msg("Of which block price less PTF") if c.auction.in_turn else msg("Of which shortfall payments")
    columns = [
        web.Column("hour", msg("Hour")),
        web.Column("price", msg("Price (PTF)"), "price"),
        web.Column("bought", msg("Bought"), "volume", total=True),
        web.Column("sold", msg("Sold"), "volume", total=True),
        web.Column("purchases", msg("Purchases"), "lira", total=True),
        web.Column("sales", msg("Sales"), "lira", total=True),
        web.Column("shortfall", extra, "lira", total=True),
    ]
    return web.Table(msg("By hour"), rows, columns)


def _amounts(c: Confirmation) -> web.Table:
    pots, bought, sold = results.pots(c.auction), sum(c.bought_lots), sum(c.sold_lots)
    traded = pots.traded_lots

    def part(pot_kurus: int, own_lots: int, all_lots: int) -> Message:
        return msg("{pot} × {own} of {all}", pot=lira(pot_kurus), own=volume(own_lots), all=volume(all_lots))

    if c.auction.in_turn:
        sales = msg("Volume × PTF; for a block, × the higher of its price and the mean PTF (DUY 93, 94)")
        purchases = msg("Volume × PTF; for a block, × the lower of its price and the mean PTF (DUY 95, 96)")
    else:
        sales = msg("PTF × volume, plus shortfall payments (DUY 93, DAP 12)")
        purchases = msg("PTF × volume, less shortfall payments (DUY 95, DAP 13)")
    lines = [
        (msg("Sales"), sales, sum(c.sales_kurus)),
        (msg("Purchases"), purchases, sum(c.purchases_kurus)),
        (
            msg("Share in the day's shortfalls on sales, by volume bought"),
            part(pots.sales_funding_kurus, bought, traded),
            c.sales_funding_kurus,
        ),
        (
            msg("Share in the day's shortfalls on purchases, by volume sold"),
            part(pots.purchases_funding_kurus, sold, traded),
            c.purchases_funding_kurus,
        ),
        (
            msg("Share in the day's rounding, by volume bought and sold"),
            part(pots.rounding_kurus, bought + sold, 2 * traded),
            c.rounding_kurus,
        ),
    ]
    columns = [
        web.Column(itemgetter(0), msg("Item")),
        web.Column(itemgetter(2), msg("Amount"), "lira", total=True),
        web.Column(itemgetter(1), msg("Calculation")),
    ]
    return web.Table(msg("Amounts before tax, positive when owed to the participant"), lines, columns)


def _in_full(page: web.Page, confirmation: Confirmation) -> web.Blocks:
    actor, auction, owner = page.actor, confirmation.auction, confirmation.participant
    published = progress.publication(auction.day)
    until = progress.objections_until(published) if published and published.auction == auction else None
    is_open = until is not None and clock.now() < until
    outdated = msg("Revised") if published else msg("Void")
    state = msg("Final") if auction.is_final else msg("Interim") if until else outdated
    page.subtitle = msg(
        "Number {number} · {code}, {name} · {day} · {zone} · auction run {run} · issued {time}",
        number=confirmation.pk,
        code=owner.code,
        name=owner.name,
        day=auction.day,
        zone=confirmation.zone.code,
        run=auction.number,
        time=auction.publication.published_at,
    )
    yield web.Tiles(
        web.Tile(msg("Confirmation"), state, tone="good" if auction.is_final else "warn"),
        web.Tile(msg("Bought"), volume(sum(confirmation.bought_lots))),
        web.Tile(msg("Sold"), volume(sum(confirmation.sold_lots))),
        web.Tile(msg("Net amount"), lira(confirmation.net_kurus)),
        web.Tile(msg("Objections close in"), until, countdown=True) if is_open else None,
    )
    yield fallback_note(auction)
    if published is None:
        yield web.Note(msg("This confirmation is void, since the gate has been reopened."), "warn")
    elif published.auction != auction:
        yield web.Buttons(
            web.Link(msg("Open the revised confirmation"), web.url("dayahead:confirmations", day=auction.day))
        )
    if actor.role is Role.PARTICIPANT and actor.duties and (is_open or page.request.method == "POST"):
        yield _objection_form(actor, confirmation)
    filed = objections.visible_to(actor=actor).filter(kind=OBJECTION_KIND, day=auction.day, participant=owner)
    yield objection_table(filed) if filed.exists() else None
    yield _chart(confirmation)
    yield from _fates(auction.day, results.fates(confirmation))
    yield _amounts(confirmation)
    yield _hours(confirmation)


def _objection_form(actor: Actor, confirmation: Confirmation) -> web.Form:
    return web.Form(
        msg("Object to this confirmation"),
        {"grounds": fields.Text(msg("Grounds"), lines=3)},
        submit=partial(objections.file, actor=actor, kind=OBJECTION_KIND, subject_id=confirmation.pk),
        button=msg("Object"),
        done=msg("Your objection has been filed."),
        help=msg("An objection is upheld only if the error is the market operator's (DUY 63(3))."),
        folded=True,
        name=f"object-{confirmation.pk}",
    )


class Confirmations(web.Page):
    roles = orders.READERS
    styles = STYLES
    title = msg("Day-ahead confirmations")
    picker = "day"

    def default_date(self) -> date:
        return latest_published_day()

    def blocks(self) -> web.Blocks:
        yield left_out_table(self)
        if (published := progress.publication(self.day)) is None:
            yield awaited(self.day)
            return
        current = results.current_confirmations(actor=self.actor, day=self.day)
        if self.actor.role is Role.PARTICIPANT and len(current) == 1:
            yield from _in_full(self, current[0])
        else:
            yield _confirmation_table(msg("Confirmations"), current)
            if self.actor.role is Role.PARTICIPANT:
                yield from _fates(self.day, results.day_fates(actor=self.actor, day=self.day))
        earlier = results.confirmations(actor=self.actor, day=self.day).exclude(auction=published.auction)
        if earlier.exists():
            yield _confirmation_table(msg("Earlier versions"), earlier)


class ConfirmationPage(web.Page):
    roles = orders.READERS
    styles = STYLES
    title = msg("Day-ahead confirmation")

    def blocks(self) -> web.Blocks:
        confirmation = results.confirmation(actor=self.actor, confirmation_id=self.kwargs["confirmation_id"])
        return _in_full(self, confirmation)
