"""October 2024 in a whole nation, as it is stored on the evening of 15 November."""

from datetime import date

from benchmarks.measuring import stage
from benchmarks.national import bulk, cast, closing, market_day, readings, register, steps, switching
from mms.core import calendar, clock
from tests import world

MONTH, TODAY = date(2024, 10, 1), date(2024, 11, 15)
TOMORROW, NOW = TODAY + calendar.DAY, world.at(TODAY, 22)
METERS, HOURLY_EVERY = 5_050_000, 101


def trade_and_read(scale: float, **known: str) -> tuple[cast.Cast, market_day.Played]:
    """All that settlement needs, in an open market whose clock is frozen. `known` is for `register.load`."""
    with stage("Register"):
        companies = cast.assemble(register.load(scale, meters=METERS, hourly_every=HOURLY_EVERY, **known))
    played = market_day.play(companies, MONTH)
    with stage("The month's other days"):
        played.whole.copy_to(calendar.days_of_month(MONTH)[1:])
    with stage("Readings"):
        readings.store(companies, MONTH)
    closing.set_fee(MONTH)
    return companies, played


def store(scale: float, **known: str) -> None:
    """Today and tomorrow are as busy as the month's days. The two weeks between are left empty."""
    companies, played = trade_and_read(scale, **known)
    with stage("Switching"):
        switching.apply(companies, calendar.month_of(TODAY))
    with stage("Settlement"):
        closing.settle(companies, MONTH)
    with stage("Invoices and ancillary notices"):
        closing.pay_for_services(MONTH)
        clock.move_to(world.at(TODAY, 9))
        closing.invoice(MONTH)
    with stage("Today and tomorrow"):
        played.whole.copy_to([TODAY])
        played.ahead.copy_to([TOMORROW])
        steps.skip_to(NOW)
        bulk.tidy_up()
