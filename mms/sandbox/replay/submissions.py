"""Who hands in which rows, and when."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from functools import partial

from markets.balancing import files as balancing
from markets.balancing.operations import agreement
from markets.balancing.rules.kinds import Step as BalancingStep
from markets.bilateral import imports as bilateral
from markets.bilateral import operations as contracts
from markets.bilateral.gate import GATE as BILATERAL_GATE
from markets.bilateral.rules.notifications import closes_for
from markets.dayahead import imports as dayahead
from markets.dayahead.rules.kinds import Step as DayAheadStep
from markets.intraday import imports as intraday
from markets.intraday import operations as trading
from markets.intraday.models import Order
from markets.intraday.rules.contracts import parse
from markets.intraday.rules.kinds import Side
from markets.planning import imports as planning
from markets.planning.rules.kinds import GATE as PLANNING_GATE
from mms.core import calendar, clock, rulebook, timetable
from mms.core.actors import Actor
from mms.core.tables import Row, Table
from mms.core.text import msg
from mms.sandbox.replay.case import Case
from mms.sandbox.replay.cast import Cast
from registration import imports as register
from registration.queries import register as registered
from settlement.export.layouts import Action
from settlement.metering import imports as metering
from settlement.metering.operations import submit_readings
from settlement.metering.rules.readings import Reading


@dataclass(frozen=True)
class Submission:
    at: datetime
    rows: Table
    hand_in: Callable[[], object]


def in_order(case: Case, cast: Cast) -> list[Submission]:
    """By time. At one instant, files keep the order below, and rows the order of their file."""
    plans = (
        (planning.SCHEDULES.layout, partial(_for_planning, planning.import_schedules)),
        (planning.FORECASTS.layout, _forecasts),
        (planning.OFFERS.layout, partial(_for_planning, planning.import_offers)),
        (dayahead.LINES, _trade_limits),
        (dayahead.LAYOUT, _day_ahead_orders),
        (balancing.SCHEDULES, partial(_by_unit_owner, balancing.submit_schedule_rows)),
        (balancing.OFFERS, partial(_by_unit_owner, balancing.submit_offer_rows)),
        (bilateral.LAYOUT, _contracts),
        (intraday.LAYOUT, partial(_intraday_orders, _end_of(case.month))),
        (balancing.INSTRUCTIONS, _instructions),
        (metering.LAYOUT, partial(_readings, _end_of(case.month))),
    )
    found = [each for layout, plan in plans if (table := case.table(layout)) for each in plan(table, cast)]
    if totals := case.table(metering.TOTALS_LAYOUT):
        found.append(
            Submission(
                _end_of(case.month), totals, partial(metering.import_totals, actor=cast.meter_reader, table=totals)
            )
        )
    if (meters := case.table(register.METERS)) and not case.table(metering.LAYOUT) and any(case.meter_hours()):
        zeros = [Reading(meter, day, hour, 0, 0, {}) for meter, day, hour in case.meter_hours()]
        read = partial(submit_readings, actor=cast.meter_reader, readings=zeros)
        found.append(Submission(_end_of(case.month), meters, read))
    return sorted(found, key=lambda submission: submission.at)


def _end_of(month: date) -> datetime:
    return calendar.day_start(calendar.add_months(month, 1))


def _days(table: Table, gate: str) -> Iterator[tuple[date, datetime, Table]]:
    """Each day's rows, with the last minute at which its gate is open."""
    for day, rows in table.group_by("date").items():
        yield day, timetable.due_at(gate, day) - calendar.MINUTE, rows


def _trade_limits(table: Table, cast: Cast) -> Iterator[Submission]:
    for day, rows in table.group_by("date").items():
        at = calendar.day_start(day - 2 * calendar.DAY)
        yield Submission(at, rows, partial(dayahead.set_limit_rows, actor=cast.system_operator, table=rows))


def _day_ahead_orders(table: Table, cast: Cast) -> Iterator[Submission]:
    for _, at, of_day in _days(table, DayAheadStep.CLOSE_GATE):
        for rows in of_day.group_by("participant", "submission").values():
            actor = cast.trader(rows[0], "participant")
            yield Submission(at, rows, partial(dayahead.submit_rows, actor=actor, table=rows))


def _for_planning(submit: Callable[..., object], table: Table, cast: Cast) -> Iterator[Submission]:
    return _by_unit_owner(lambda actor, rows: submit(actor=actor, table=rows), table, cast, gate=PLANNING_GATE)


def _forecasts(table: Table, cast: Cast) -> Iterator[Submission]:
    for _, at, of_day in _days(table, PLANNING_GATE):
        for rows in of_day.group_by("participant").values():
            yield Submission(
                at, rows, partial(planning.import_forecasts, actor=cast.trader(rows[0], "participant"), table=rows)
            )


def _by_unit_owner(
    submit: Callable[..., object], table: Table, cast: Cast, gate: str = BalancingStep.CLOSE_GATE
) -> Iterator[Submission]:
    for day, at, of_day in _days(table, gate):
        owners, units = cast.owners(day), defaultdict[Actor, set[str]](set)
        for unit, rows in of_day.group_by("unit").items():
            if unit not in owners:
                raise rows[0].refusal(msg("No unit {code} is registered on {day}.", code=unit, day=day), column="unit")
            units[owners[unit]].add(unit)
        for actor, own in units.items():
            rows = _of_units(of_day, own)
            yield Submission(at, rows, partial(submit, actor=actor, rows=rows))


def _of_units(table: Table, units: set[str]) -> Table:
    return table.where(lambda row: row["unit"] in units)


def _contracts(table: Table, cast: Cast) -> Iterator[Submission]:
    # Among several zones, a notification is what lets a trader without units bid in one (DUY 53(5)).
    has_zones, rules = len(registered.zones()) > 1, rulebook.on(clock.today())
    for day, last_minute, of_day in _days(table, BILATERAL_GATE):
        for_sellers = closes_for(last_minute, is_seller=True, rules=rules.on(day))
        at = calendar.day_start(day - calendar.DAY) if has_zones else for_sellers
        for rows in of_day.group_by("seller").values():
            yield Submission(at, rows, partial(bilateral.notify_rows, actor=cast.trader(rows[0], "seller"), table=rows))
        for rows in of_day.group_by("buyer").values():
            yield Submission(at, rows, partial(contracts.confirm_all, actor=cast.trader(rows[0], "buyer")))


def _intraday_orders(month_end: datetime, table: Table, cast: Cast) -> Iterator[Submission]:
    for index, row in enumerate(table):
        if row["time"] >= month_end:
            raise row.refusal(
                msg("By {time}, every contract of the month has closed.", time=row["time"]), column="time"
            )
        rows, actor = table[index : index + 1], cast.trader(row, "participant")
        if row["action"] is Action.PLACE:
            yield Submission(row["time"], rows, partial(intraday.place_rows, actor=actor, table=rows))
        else:
            yield Submission(row["time"], rows, partial(_amend_order, actor, row))


def _amend_order(actor: Actor, row: Row) -> None:
    own = Order.objects.filter(participant_id=actor.require_participant(), **parse(row["contract"])._asdict())
    if not row["order"] or (order := own.filter(reference=row["order"]).first()) is None:
        raise row.refusal(msg("The participant has placed no order of this name for this contract."), column="order")
    if row["action"] is Action.CANCEL:
        trading.cancel(actor=actor, order_id=order.pk)
    elif row["action"] is Action.DEACTIVATE:
        trading.deactivate(actor=actor, order_id=order.pk)
    elif row["action"] is Action.REACTIVATE:
        trading.reactivate(actor=actor, order_id=order.pk)
    elif (row["lots"] > 0) != (order.side == Side.BUY):
        raise row.refusal(msg("A change cannot turn a purchase into a sale, or a sale into a purchase."), column="lots")
    else:
        trading.change(actor=actor, order_id=order.pk, price_kurus=row["price"], volume_lots=abs(row["lots"]))


def _instructions(table: Table, cast: Cast) -> Iterator[Submission]:
    numbers: dict[int, int] = {}

    def issue(row: Row) -> None:
        numbers[row.number] = balancing.issue_instruction_row(actor=cast.system_operator, row=row).pk

    def amend(row: Row, day: date) -> None:
        number, why = numbers[row.number], "As agreed"
        terms = {"mw": row["agreed_mw"], "starts_at": row["agreed_start"], "ends_at": row["agreed_end"]}
        agreement.dispute(actor=cast.owners(day)[row["unit"]], instruction_id=number, grounds=why, **terms)
        agreement.decide(actor=cast.system_operator, instruction_id=number, amend=True, finding=why)

    for index, row in enumerate(table):
        rows, day = table[index : index + 1], calendar.day_of(row["start"])
        if row["issued"] and row["issued"] > row["start"]:
            raise row.refusal(msg("An instruction is issued by its start."), "DUY 73(2)", column="issued")
        yield Submission(row["issued"] or row["start"], rows, partial(issue, row))
        if any(row[f"agreed_{term}"] not in (None, row[term]) for term in ("mw", "start", "end")):
            yield Submission(calendar.day_start(day + calendar.DAY), rows, partial(amend, row, day))


def _readings(month_end: datetime, table: Table, cast: Cast) -> Iterator[Submission]:
    yield Submission(month_end, table, partial(metering.import_readings, actor=cast.meter_reader, table=table))
