from datetime import date, timedelta

import pytest

from markets.balancing.models.instructions import Instruction
from markets.dayahead.queries import final_days
from markets.intraday.queries.delivery import trades_for_delivery
from mms.core import calendar, clock, notices
from mms.core.actors import Role
from mms.core.errors import Refusal
from mms.core.models import Run
from mms.sandbox import demo, operations, queries
from mms.sandbox.demo import opening
from mms.sandbox.models import Simulation
from registration.models import User
from settlement.billing.queries import invoices
from tests import world

NOVEMBER, OPENING = date(2025, 11, 1), date(2025, 12, 15)


def test_the_demo_opens_with_last_month_invoiced_and_nobody_refused(transactional_db):
    with clock.frozen(world.MORNING):
        demo.populate(day=OPENING, book=None, on_progress=lambda line: None)
        assert clock.now() == world.at(OPENING, 10)
        # Of the 20 companies, one trades only through its group's leader and so has no amounts of its own.
        assert invoices(actor=world.actor(Role.MARKET_OPERATOR), month=NOVEMBER).count() == 19
    assert len(final_days(first=NOVEMBER, end=OPENING + calendar.DAY)) == 31
    assert trades_for_delivery(first=NOVEMBER, end=OPENING)
    assert set(Instruction.objects.values_list("direction", flat=True)) == {"up", "down"}
    assert not Run.objects.filter(status__in=["due", "failed"]).exists()
    assert list(Run.objects.filter(outcome__en__contains="Refused").values_list("outcome__en")) == []


def test_the_notices_of_the_history_are_read_and_later_ones_are_not(market):
    user = User.objects.create(username="operator", role=Role.MARKET_OPERATOR)
    notices.to_everybody("History")
    opening.mark_history_read()
    notices.to_everybody("News")
    assert [notice.subject["en"] for notice in notices.unread(actor=user.actor)] == ["News"]


def test_moving_the_clock_runs_each_step_at_its_own_time(market):
    Simulation.objects.create(id=1, busy_from=world.DAY)
    operations.move_clock(actor=world.actor(Role.MARKET_OPERATOR), to=world.at(world.EVE, 14, 10))
    operations.follow_target()
    assert (clock.now(), queries.clock_target()) == (world.at(world.EVE, 14, 10), None)
    assert Run.objects.get(event="dayahead.close_gate").finished_at == world.at(world.EVE, 12, 30)


@pytest.mark.parametrize("move", [timedelta(minutes=-1), timedelta(days=63)])
def test_the_clock_moves_only_forward_and_not_far(market, move):
    Simulation.objects.create(id=1, busy_from=world.DAY)
    with pytest.raises(Refusal, match="only forward"):
        operations.move_clock(actor=world.actor(Role.MARKET_OPERATOR), to=clock.now() + move)
