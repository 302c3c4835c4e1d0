"""When the invented people do their work. They leave those at the keyboard time to do it first."""

from collections.abc import Callable
from datetime import datetime, time
from functools import partial

from markets.dayahead.rules.parameters import market_runs
from markets.prices import FINAL_STEPS
from mms.core import calendar, rulebook
from mms.core.models import Run
from mms.core.parameters import Rules
from mms.core.quantities import KURUS_PER_LIRA
from mms.core.text import Message, msg
from mms.core.timetable import Cadence, Event, Slot
from mms.sandbox import bank, banking, queries
from mms.sandbox.demo import ancillary, balancing, cast, day_ahead, intraday, metering, planning, reservoirs
from mms.sandbox.demo.ancillary import frequency
from mms.sandbox.demo.turns import Turn
from settlement.billing import operations as billing
from settlement.billing import queries as invoices
from settlement.billing.rules.invoices import issue_time
from settlement.payments.operations.payouts import LIST_EVENT
from settlement.statements.operations.fees import set_fee

SHIFT_HOURS = 3
QUIET_DISPATCH_HOURS = (3, 9, 12, 18)
QUIET_TRADING_HOUR = 9
EXAMPLE_FEE_KURUS = 1_500_000 * KURUS_PER_LIRA


def _turn(work: Callable[[Turn, Slot], None], run: Run) -> Message | None:
    if (simulation := queries.simulation()) is None:
        return None
    turn = Turn(is_busy=run.day >= simulation.busy_from)
    work(turn, Slot(run.day, run.hour))
    return turn.outcome()


def _at(days: int, wall_time: time) -> Callable[[Slot, Rules], datetime]:
    return lambda slot, rules: calendar.at(slot.day + days * calendar.DAY, wall_time)


def _trade_ahead(turn: Turn, slot: Slot) -> None:
    day_ahead.notify_contracts(turn, slot.day)
    if market_runs(rulebook.on(slot.day)):
        day_ahead.submit(turn, slot.day)
    else:
        planning.submit(turn, slot.day)
    if turn.is_busy:
        frequency.tender(turn, slot.day)


def _schedule(turn: Turn, slot: Slot) -> None:
    balancing.submit(turn, slot.day, frequency.allocate(turn, slot.day) if turn.is_busy else {})


def _shift(turn: Turn, slot: Slot) -> None:
    if turn.is_busy or slot.hour in QUIET_DISPATCH_HOURS:
        balancing.dispatch(turn, slot.day, slot.hour, hours=SHIFT_HOURS)
    if turn.is_busy or slot.hour == QUIET_TRADING_HOUR:
        intraday.trade(turn, slot.day, slot.hour, hours=2 * SHIFT_HOURS if turn.is_busy else 2)
    ancillary.play(turn, slot.day, slot.hour, hours=SHIFT_HOURS)
    if turn.is_busy and slot.hour == 0:
        reservoirs.enter(turn, slot.day)


def _enter_fee(turn: Turn, slot: Slot) -> None:
    if operator := turn.actors.get(cast.MARKET_OPERATOR):
        with turn.attempt():
            set_fee(actor=operator, month=slot.day, amount_kurus=EXAMPLE_FEE_KURUS)


def _invoice_the_operator(turn: Turn, slot: Slot) -> None:
    for _, actor in turn.companies():
        for owed in invoices.awaiting_creditor(actor=actor).filter(month=slot.day):
            with turn.attempt():
                billing.record_creditor_invoice(
                    actor=actor,
                    invoice=owed.number,
                    number=f"ORN{owed.year}{owed.sequence:09d}",
                    before_tax_kurus=owed.receivable_kurus,
                    vat_kurus=owed.receivable_vat_kurus,
                )


EVENTS = [
    Event(
        "sandbox.creditor_invoices",
        msg("Sandbox: creditors' invoices"),
        Cadence.MONTHLY,
        lambda slot, rules: issue_time(month=slot.day, rules=rules) + 60 * calendar.MINUTE,
        partial(_turn, _invoice_the_operator),
        needs=("billing.issue",),
    ),
    Event(
        "sandbox.orders",
        msg("Sandbox: contracts and day-ahead orders"),
        Cadence.DAILY,
        _at(-1, time(9)),
        partial(_turn, _trade_ahead),
    ),
    Event(
        "sandbox.schedules",
        msg("Sandbox: schedules and balancing offers"),
        Cadence.DAILY,
        _at(-1, time(15)),
        partial(_turn, _schedule),
        needs=(*FINAL_STEPS, "ancillary.award"),
    ),
    Event(
        "sandbox.shift",
        msg("Sandbox: instructions and intraday orders"),
        Cadence.HOURLY,
        lambda slot, rules: calendar.hour_start(slot.day, slot.hour),
        partial(_turn, _shift),
        applies=lambda slot, rules: slot.hour % SHIFT_HOURS == 0,
    ),
    Event(
        "sandbox.readings",
        msg("Sandbox: meter readings"),
        Cadence.DAILY,
        _at(1, time(6)),
        partial(_turn, lambda turn, slot: metering.read_day(turn, slot.day)),
        needs=("balancing.publish_price",),
    ),
    Event(
        "sandbox.bank",
        msg("Sandbox: the bank brings in what is due, and pays out"),
        Cadence.DAILY,
        _at(0, banking.WORKS_AT),
        lambda run: bank.work(run.due_at) if queries.simulation() else None,
        needs=(LIST_EVENT,),
        applies=lambda slot, rules: calendar.is_working_day(slot.day),
    ),
    Event(
        "sandbox.fee",
        msg("Sandbox: an example market operation fee"),
        Cadence.MONTHLY,
        _at(0, time(9)),
        partial(_turn, _enter_fee),
    ),
]
