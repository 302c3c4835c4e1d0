import logging
from datetime import date, timedelta

import pytest

from markets.balancing.models.instructions import Instruction, InstructionDispute
from markets.dayahead.queries import final_days
from markets.intraday.queries.delivery import trades_for_delivery
from mms.core import calendar, clock, notices
from mms.core.actors import Role
from mms.core.contacts import participants_without
from mms.core.errors import Refusal
from mms.core.models import Run
from mms.core.text import in_all_languages
from mms.sandbox import demo, history, operations, queries
from mms.sandbox.demo import opening, turns, wording
from mms.sandbox.models import Simulation
from registration.models import BalancingApplication, UnitApplication, User
from registration.queries import register
from settlement.billing.queries import invoices
from settlement.defaults.models import Default, InterestInvoice
from settlement.services.models import PaymentNotice
from settlement.statements.models import SettlementRun
from settlement.statements.queries import results
from tests import world

NOVEMBER, OPENING = date(2025, 11, 1), date(2025, 12, 15)


def test_the_demo_opens_with_last_month_invoiced_and_nobody_refused(transactional_db, caplog):
    caplog.set_level(logging.INFO, turns.logger.name)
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
    assert [record.message for record in caplog.records if record.name == turns.logger.name] == []
    with clock.frozen(world.at(OPENING, 10)):
        check_the_examples()


def check_the_examples():
    """Part of the test above, since the history takes long to play."""
    assert list(participants_without(actor=world.actor(Role.MARKET_OPERATOR))) == []
    assert list(UnitApplication.objects.values_list("code", "stage")) == [("GUNES2", "in_review")]
    assert list(BalancingApplication.objects.values_list("unit__code", "stage")) == [("RUZGAR1", "in_review")]
    assert InstructionDispute.objects.get().verdict == "pending"

    preliminary, final = SettlementRun.objects.filter(month=NOVEMBER).order_by("number")
    assert results.differences(preliminary, final)[register.participant("GAZ").pk] > 0

    # The history begins on Saturday the 15th. Monday's advance is missed, and Tuesday's review ends the default.
    default = Default.objects.get()
    assert (default.participant.code, default.suspended_at) == ("ISIK", None)
    assert (default.opened_at, default.ended_at) == (
        world.at(date(2025, 11, 17), 15, 5),
        world.at(date(2025, 11, 18), 11, 5),
    )
    assert InterestInvoice.objects.filter(participant=default.participant).exists()

    # For 16 of 30 days: 54,000,000 TL × 64 / 1,440 hours of the lease, and 90,000 TL × 16 / 30 for black start.
    paid = PaymentNotice.objects.filter(run__month=NOVEMBER, receivable_kurus__gt=0)
    assert set(paid.values_list("participant__code", "receivable_kurus")) == {
        ("PUANT", 240_000_000),
        ("BARAJ", 4_800_000),
    }


def test_what_the_invented_people_type_reads_in_both_languages():
    assert wording.example_source() == "Örnektir, yayımlanmış bir değer değildir / An example, not a published figure"


def test_a_refusal_of_an_invented_user_is_kept_in_both_languages():
    turn = turns.Turn(is_busy=True)
    with turn.attempt():
        history.check_opening(date(2009, 11, 30), with_book=False)
    outcome = in_all_languages(turn.outcome())
    assert "cannot start on 2009-11-30" in outcome["en"]
    assert "30.11.2009 tarihinde başlayamaz" in outcome["tr"]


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
