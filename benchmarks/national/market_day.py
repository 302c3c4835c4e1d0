"""One delivery day of the whole nation, through the real operations and timed steps."""

from dataclasses import dataclass
from datetime import date

from benchmarks.measuring import stage
from benchmarks.national import copying, dispatching, reserves, trading
from benchmarks.national.cast import Cast
from benchmarks.national.steps import Steps, skip_to
from mms.core import calendar
from mms.core.actors import TIMETABLE, Role
from mms.sandbox import banking
from registration.models import Participant, Sanction
from registration.operations import sanctions
from settlement.collateral import operations as collateral
from settlement.collateral.rules.assets import Asset
from settlement.payments.operations.payouts import list_payouts
from tests import world

_COLLATERAL_KURUS = 10**12


@dataclass(frozen=True)
class Played:
    """What the day had written by the evening before it, and in the end."""

    ahead: copying.Snapshot
    whole: copying.Snapshot


def pay_all_due() -> None:
    list_payouts(actor=TIMETABLE)
    banking.work()


def _prepare(cast: Cast) -> None:
    pay_all_due()
    world.user(Role.SYSTEM_OPERATOR)  # Made during the day, it would be copied with it.
    operator = world.actor(Role.MARKET_OPERATOR)
    for sanction in Sanction.objects.filter(lifted_at=None, ends_at=None):
        sanctions.lift(actor=operator, sanction_id=sanction.pk, reason="Remedied")
    for code in Participant.objects.values_list("code", flat=True):
        collateral.lodge(actor=operator, participant=code, asset=Asset.CASH_TRY, amount_cents=_COLLATERAL_KURUS)
    world.require_collateral()
    reserves.certify(cast)


def play(cast: Cast, day: date) -> Played:
    """The day, its eve and the day after must be working days, so that its advances are paid by then."""
    eve, after = day - calendar.DAY, day + calendar.DAY
    with stage("Collateral"):
        skip_to(world.at(eve, 0))
        _prepare(cast)
    before, steps = copying.last_ids(), Steps(day)
    with stage("Orders, contracts and tenders"):
        steps.play_until(world.at(eve, 9))
        trading.order_day_ahead(cast, day)
        trading.agree_contracts(cast, day)
        reserves.tender(cast, day)
    with stage("Auction, advances and offers"):
        steps.play_until(world.at(eve, 15))
        dispatching.submit(cast, day)
    with stage("Intraday"):
        steps.play_until(world.at(eve, 19))
        reserves.name_units(cast, day)
        trading.trade_intraday(cast, day)
    ahead = copying.Snapshot(day, before)
    with stage("Delivery and payment"):
        for hour in range(calendar.hours_in_day(day)):
            steps.play_until(calendar.hour_start(day, hour))
            dispatching.instruct(cast, day, hour)
            if calendar.hour_start(day, hour) == calendar.at(day, banking.WORKS_AT):
                pay_all_due()
        steps.play_until(calendar.at(after, banking.WORKS_AT))
        reserves.record(cast, day)
        pay_all_due()
    return Played(ahead, copying.Snapshot(day, before))
