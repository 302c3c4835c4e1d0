"""The markets' inputs: what counted in the end, and for the intraday market every step."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from markets.ancillary.queries import demand
from markets.balancing import files as balancing
from markets.balancing.models.changes import Change, Fallback
from markets.balancing.models.instructions import Instruction
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries.submissions import levels_of, standing
from markets.balancing.rules.changes import ChangeState
from markets.bilateral import imports as bilateral
from markets.bilateral.queries import confirmed_contracts
from markets.dayahead import imports as dayahead
from markets.dayahead.models import Auction
from markets.dayahead.queries.book import Assembled, book_of
from markets.dayahead.rules.kinds import OrderKind
from markets.intraday.models import OrderEvent, TradeCancellation
from markets.intraday.rules.kinds import Side, Step
from markets.planning.models import FinalPlan
from mms.core import calendar, rulebook
from mms.core.quantities import to_decimal
from mms.core.rules.parameters import PRICE_CAP, PRICE_FLOOR
from mms.core.text import msg
from registration.models import Participant, Zone
from settlement.export import layouts
from settlement.export.layouts import Action
from settlement.export.sheets import Export, Rows, Sheet, lira_cell

_ACTIONS = {
    Step.PLACED: Action.PLACE,
    Step.CHANGED: Action.CHANGE,
    Step.CANCELLED: Action.CANCEL,
    Step.DEACTIVATED: Action.DEACTIVATE,
    Step.REACTIVATED: Action.REACTIVATE,
    Step.SUSPENDED: Action.CANCEL,
}


def sheets(export: Export) -> Iterator[Sheet]:
    codes = dict(Participant.objects.values_list("id", "code"))
    final = Auction.objects.filter(final__day__in=export.days).order_by("day")
    _note_auctions(export, list(final))
    _note_planning(export)
    _note_balancing(export)
    _note_intraday(export)
    _note_demand_reserve(export)
    yield Sheet(
        layouts.DAY_AHEAD_ORDERS,
        "date,participant,submission,order,type,hour,price,lots,parent,window_end,zone",
        ((auction.day, *row) for auction in final for row in _book(book_of(auction), codes)),
    )
    yield Sheet(
        dayahead.LINES,
        "date,from,to,hour,lots",
        (
            (auction.day, flow.limit.from_zone.code, flow.limit.to_zone.code, hour, lots)
            for auction in final
            for flow in (auction.similar_to or auction).flows.order_by("id")
            for hour, lots in enumerate(flow.limit.lots)
        ),
    )
    yield Sheet(bilateral.LAYOUT, "seller,buyer,date,hour,lots,zone", _contracts(export, codes))
    yield Sheet(
        layouts.INTRADAY_ORDERS,
        "order,time,participant,contract,price,lots,zone,action,block_hours,execution,peak_lots,expires_at",
        _intraday(export),
    )
    yield Sheet(
        balancing.SCHEDULES, "unit,date,hour,fdgs_mwh,available_mw,q1_mwh,q2_mwh,q3_mwh,q4_mwh", _schedules(export)
    )
    yield Sheet(balancing.OFFERS, "unit,date,hour,direction,level,mw,price", _offers(export))
    yield Sheet(layouts.INSTRUCTIONS, "unit,direction,start,end,mw,tag,reason,emergency,issued", _instructions(export))


def _note_auctions(export: Export, auctions: list[Auction]) -> None:
    rules = rulebook.on(export.first)
    for auction in auctions:
        read, day = auction.similar_to or auction, auction.day
        if not read.is_optimal:
            message = msg("The auction for {day} stopped at its time limit. A replay may find another result.", day=day)
            export.limitations.append(message)
        if (read.floor_kurus, read.cap_kurus) != (rules.on(day)[PRICE_FLOOR], rules.on(day)[PRICE_CAP]):
            message = msg("The orders that count for {day} were given under other price limits than its own.", day=day)
            export.limitations.append(message)


def _note_planning(export: Export) -> None:
    if FinalPlan.objects.filter(day__in=export.days).exists():
        message = msg(
            "The schedules, forecasts and offers of day-ahead planning are not exported. A replay will differ."
        )
        export.limitations.append(message)


def _note_balancing(export: Export) -> None:
    """A replay hands in the last version at the gate, where it meets checks that the market did not apply to it."""
    changed = Change.objects.filter(day__in=export.days, status=ChangeState.APPROVED).values_list("day", "unit__code")
    taken = [(row.day, unit) for row in Fallback.objects.filter(day__in=export.days) for unit in row.units]
    export.limitations += [
        msg(
            "The schedule or offers of {unit} for {day} were changed after the gate, or taken from a similar day. "
            "The files hold the last version, which a replay refuses if it breaks the rules of the gate.",
            unit=unit,
            day=day,
        )
        for day, unit in sorted({*changed, *taken})
    ]


def _note_intraday(export: Export) -> None:
    cancelled = TradeCancellation.objects.filter(trade__day__in=export.days).select_related("trade").order_by("id")
    export.limitations += [
        msg(
            "Intraday trade {number} in {contract} was cancelled after an objection. A replay makes and bills it.",
            number=row.trade_id,
            contract=row.trade.contract,
        )
        for row in cancelled
    ]


def _note_demand_reserve(export: Export) -> None:
    reduced = demand.reductions(export.first, export.end)
    export.limitations += [
        msg(
            "{unit} delivered demand-side reserve on {day}. A replay counts that energy as imbalance.",
            unit=unit,
            day=day,
        )
        for day, unit in sorted({(row.day, row.unit) for row in reduced})
    ]


def _book(read: Assembled, codes: dict[int, str]) -> Rows:
    """In registration order, a submission for each entry. A block goes in no earlier than its parent."""
    parents = {order.name: order.parent for order in read.book.indivisible}

    def entry(name: str) -> int:
        parent = parents.get(name)
        return max(read.orders[name].pk, entry(parent) if parent else 0)

    rows: list[tuple[str, tuple[object, ...]]] = []
    for curve in read.book.hourly:
        for kurus, lots in zip(curve.prices_kurus, curve.lots, strict=True):
            rows.append((curve.name, (OrderKind.HOURLY.value, curve.hour, lira_cell(kurus), lots, None, None)))
    for order in read.book.indivisible:
        stored, parent = read.orders[order.name], order.parent and f"E{order.parent}"
        for hour, lots in enumerate(stored.profile_lots, stored.first_hour or 0):
            rows.append(
                (order.name, (stored.kind, hour, lira_cell(order.price_kurus), lots, parent, stored.window_end))
            )
    for name, cells in sorted(rows, key=lambda row: entry(row[0])):
        stored = read.orders[name]
        yield codes[stored.participant_id], f"S{entry(name)}", f"E{name}", *cells, stored.zone.code


def _contracts(export: Export, codes: dict[int, str]) -> Rows:
    zones = dict(Zone.objects.values_list("id", "code"))
    for row in confirmed_contracts(first=export.first, end=export.end):
        for hour, lots in enumerate(row.volumes_lots):
            if lots:
                yield codes[row.seller_id], codes[row.buyer_id], row.day, hour, lots, zones[row.zone_id]


def _intraday(export: Export) -> Rows:
    events = OrderEvent.objects.filter(order__day__in=export.days, step__in=list(_ACTIONS)).order_by("id")
    for event in events.select_related("order__participant", "order__zone").iterator():
        order, at = event.order, event.at.replace(microsecond=0)
        yield (
            *(f"I{order.pk}", at, order.participant.code, str(order.contract), lira_cell(event.price_kurus)),
            event.volume_lots if order.side == Side.BUY else -event.volume_lots,
            *(order.zone.code, _ACTIONS[Step(event.step)].value),
            *(order.block_hours, order.execution, order.peak_lots, _next_second(order.expires_at)),
        )


def _next_second(instant: datetime | None) -> datetime | None:
    """Files hold whole seconds. An expiry is rounded up, so that it stays after every step that it followed."""
    return instant and instant + timedelta(microseconds=-instant.microsecond % 1_000_000)


def _schedules(export: Export) -> Rows:
    for row in standing(Schedule, export.days).select_related("unit").iterator():
        for hour, (fdgs_wh, available_kw) in enumerate(zip(row.fdgs_wh, row.available_kw, strict=True)):
            quarters = [to_decimal(wh, 6) for wh in row.quarters.get(hour, ())]
            cells = (row.unit.code, row.day, hour, to_decimal(fdgs_wh, 6), to_decimal(available_kw, 3))
            yield *cells, *(quarters or (None,) * 4)


def _offers(export: Export) -> Rows:
    for row in standing(Offer, export.days).select_related("unit").iterator():
        for (hour, direction), steps in levels_of(row).items():
            for level, step in enumerate(steps, 1):
                yield row.unit.code, row.day, hour, direction.value, level, step.mw, lira_cell(step.price_kurus)


def _instructions(export: Export) -> Rows:
    """As agreed (DUY 78). A day's are issued together, in their order, since that decides which levels each takes."""
    for row in Instruction.objects.filter(day__in=export.days).select_related("unit").order_by("id"):
        if (terms := row.counted).mw_minutes:
            yield (
                *(row.unit.code, row.direction, terms.starts_at, terms.ends_at, terms.mw, row.tag, row.reason),
                *(row.is_emergency, calendar.day_start(row.day)),
            )
