"""A delivery day on the timetable, from the gate to final prices."""

from datetime import date

import pytest

from markets.dayahead import queries
from markets.dayahead.models import Auction, FinalResult
from markets.dayahead.queries import book, orders, results
from markets.dayahead.rules import auction as solver
from markets.dayahead.rules.kinds import OBJECTION_KIND, Step
from mms.core import calendar, clock, notices, objections, rulebook, timetable
from mms.core.actors import Role
from mms.core.errors import Forbidden, NotFound, Refusal
from mms.core.models import Market
from mms.core.rules.parameters import PRICE_CAP
from mms.core.text import in_all_languages
from registration.models import Restriction
from tests import world
from tests.markets.dayahead.trading import a_lot_per_lira, block, flat, flexible, play_to, submit, two_zones
from tests.world import DAY, EVE

RANGE = {"first": DAY, "end": DAY + calendar.DAY}
WITH_BLOCK = [1000_00] * 8 + [800_00] * 3 + [1000_00] * 13


def final_prices(zone="TR1", day=DAY):
    return queries.prices_on(zone_id=world.zone(zone).pk, day=day)


def subjects(actor):
    return [notice.subject["en"] for notice in notices.inbox(actor=actor)]


def bar(actor):
    reason = in_all_languages("the collateral is short.")
    return Restriction.objects.create(
        participant_id=actor.participant_id, activity="day_ahead", cause="test", reason=reason, starts_at=clock.now()
    )


def object_to(actor, confirmation=None):
    confirmation = confirmation or results.current_confirmations(actor=actor, day=DAY).get()
    return objections.file(actor=actor, kind=OBJECTION_KIND, subject_id=confirmation.pk, grounds="It is wrong.")


@pytest.mark.parametrize(
    ("day", "times"),
    [
        (date(2016, 10, 29), ["11:30", "12:00", "12:00", "13:00", "13:30", "14:00"]),
        (date(2016, 10, 30), ["12:30", "13:00", "13:00", "13:30", "13:50", "14:00"]),
    ],
)
def test_the_timetable_is_that_of_the_delivery_day(market, day, times):
    due = [timetable.due_at(step, day).astimezone(calendar.ISTANBUL) for step in Step]
    assert [f"{instant:%F %H:%M}" for instant in due] == [f"{day - calendar.DAY} {time}" for time in times]


def test_results_are_secret_until_13_30_interim_until_14_00_and_then_final(pencil_day, gas):
    play_to(13, 29)
    assert Auction.objects.count() == 1
    assert not results.announced(day=DAY)
    assert not results.confirmations(actor=gas, day=DAY)
    play_to(13, 59)
    assert results.announced(day=DAY)[0].prices_kurus == WITH_BLOCK
    assert "Your day-ahead confirmation for 2024-02-01 is ready" in subjects(gas)
    assert (final_prices(), queries.final_trades(**RANGE)) == (None, [])
    play_to(14)
    assert final_prices() == WITH_BLOCK


def test_a_block_accepted_at_a_loss_is_paid_its_own_price_by_the_buyers(pencil_day):
    play_to(14)
    gas, town, dam = queries.final_trades(**RANGE)
    assert (dam.sold_lots[8], dam.sales_kurus[8], dam.sales_shortfall_kurus[8]) == (200, 18_000_00, 2_000_00)
    assert sum(gas.sales_kurus) == 21 * 100 * 1000_00 + 3 * 80 * 800_00
    assert sum(town.purchases_kurus) == -(21 * 100 * 1000_00 + 3 * 100 * 800_00)
    assert [trades.difference_kurus for trades in (gas, town, dam)] == [0, -6_000_00, 0]
    assert gas.net_kurus + town.net_kurus + dam.net_kurus == queries.congestion_income(**RANGE)[DAY] == 0


def test_each_block_and_flexible_order_is_told_why(pencil_day, dam):
    submit(dam, block("dear", tl=2000), block("child", tl=1, parent="dear"), flexible(tl=5, window=(3, 10)))
    play_to(14)
    fates = {fate.outcome.order.name: fate for fate in results.fates(results.confirmations(actor=dam, day=DAY).get())}
    assert [fates[name].outcome.condition_price_kurus for name in ("B1", "dear", "F1")] == [800_00, 800_00, 1000_00]
    assert "at a loss" in str(fates["B1"].reason)
    assert "asks more" in str(fates["dear"].reason)
    assert "because dear" in str(fates["child"].reason)
    assert "its price meets" in str(fates["F1"].reason)
    assert fates["F1"].outcome.first_hour in range(3, 8)


def test_a_run_keeps_a_book_and_a_result_that_the_checker_accepts(pencil_day):
    play_to(14)
    auction = Auction.objects.get()
    assert auction.order_ids == [order.pk for order in pencil_day]
    assert solver.check(book.book_of(auction).book, book.result_of(auction)) == []


def test_a_day_or_a_zone_without_orders_clears_midway_between_the_price_limits(market):
    world.zone("TR2")
    play_to(14)
    assert final_prices() == final_prices("TR2") == [1350_00] * 24


def test_each_zone_has_its_own_price(companies, gas, town):
    two_zones(companies)
    submit(gas, *a_lot_per_lira(), *a_lot_per_lira(zone="TR2"))
    submit(town, *flat(1000), *flat(500, zone="TR2"))
    play_to(14)
    assert (final_prices()[0], final_prices("TR2")[0], len(queries.final_trades(**RANGE))) == (1000_00, 500_00, 4)


@pytest.mark.parametrize(("day", "hours"), [(date(2016, 3, 27), 23), (date(2015, 11, 8), 25)])
def test_a_day_on_which_the_clocks_change_has_a_price_for_each_of_its_hours(db, day, hours):
    with clock.frozen(world.at(day - calendar.DAY, 9)):
        world.open_market(day)
        submit(world.actor(world.participant("GAS")), *a_lot_per_lira(hours, cap=2000), day=day)
        submit(world.actor(world.participant("TOWN")), *flat(150, hours, cap=2000), day=day)
        timetable.play_until(world.at(day - calendar.DAY, 14))
    assert final_prices(day=day) == [150_00] * hours


def test_of_two_identical_blocks_the_one_entered_earlier_is_accepted(gas, town, dam):
    submit(gas, *a_lot_per_lira())
    submit(town, *flat(1000))
    submit(dam, block(tl=950))
    submit(gas, block())
    submit(dam, block())
    play_to(14)
    by_gas, _, by_dam = queries.final_trades(**RANGE)
    assert (by_gas.sold_lots[8], by_dam.sold_lots[8]) == (1000, 0)


def test_the_system_operator_is_told_when_purchases_are_cut(gas, town):
    submit(gas, *a_lot_per_lira(1))
    submit(town, *flat(3000, 1))
    play_to(14)
    assert "Day-ahead purchases for 2024-02-01 were cut by 30.0 MWh" in subjects(world.actor(Role.SYSTEM_OPERATOR))


def test_the_check_leaves_out_a_barred_participants_orders_and_tells_only_it(pencil_day, dam, gas):
    bar(dam)
    play_to(14)
    assert final_prices() == [1000_00] * 24
    assert "collateral is short" in orders.left_out(actor=dam, day=DAY).get().reason["en"]
    assert [any("left out" in subject for subject in subjects(actor)) for actor in (dam, gas)] == [True, False]
    assert not orders.left_out(actor=gas, day=DAY)


def test_the_check_leaves_out_orders_above_a_cap_that_was_lowered_since(gas, dam, operator):
    day = date(2024, 2, 2)
    submit(dam, block("A", tl=2500), block("B", parent="A"), block("C"), day=day)
    rulebook.enter_value(actor=operator, parameter=PRICE_CAP, first_day=day, value=2000_00, source="Decision 1")
    timetable.play_until(world.at(DAY, 14))
    assert [row.order.name for row in orders.left_out(actor=dam, day=day)] == ["A", "B"]
    assert final_prices(day=day)


def test_hourly_orders_run_on_flat_to_a_cap_that_was_raised_since(gas, town, operator):
    day = date(2024, 2, 2)
    submit(gas, *a_lot_per_lira(1), day=day)
    submit(town, *flat(3000, 1), day=day)
    rulebook.enter_value(actor=operator, parameter=PRICE_CAP, first_day=day, value=3500_00, source="Decision 1")
    timetable.play_until(world.at(DAY, 14))
    (result,) = results.announced(day=day)
    assert (result.prices_kurus[0], result.bought_lots[0]) == (3500_00, 2700)


def test_no_order_is_taken_for_a_day_that_the_market_will_never_clear(gas):
    clock.move_to(world.at(EVE - calendar.DAY, 9))
    assert Market.objects.get().first_day == DAY
    with pytest.raises(Refusal, match="before the market's first delivery day"):
        submit(gas, block(), day=EVE)


def test_objections_are_taken_from_publication_until_13_50_and_only_from_the_owner(pencil_day, gas, town):
    play_to(13, 10)
    confirmation = Auction.objects.get().confirmations.get(participant_id=gas.participant_id)
    with pytest.raises(NotFound):
        object_to(gas, confirmation)
    play_to(13, 49)
    with pytest.raises(NotFound):
        object_to(town, confirmation)
    assert object_to(gas).decide_by == world.at(EVE, 14)
    play_to(13, 50)
    with pytest.raises(Refusal, match="until 2024-01-31 13:50"):
        object_to(town)


def test_prices_wait_for_an_open_objection_and_stand_if_it_is_rejected(pencil_day, gas, operator):
    play_to(13, 35)
    objection = object_to(gas)
    play_to(14, 5)
    assert final_prices() is None
    objections.decide(actor=operator, objection_id=objection.pk, uphold=False, decision="No error.")
    play_to(14, 6)
    timetable.run_due()
    assert (final_prices(), Auction.objects.count()) == (WITH_BLOCK, 1)


@pytest.mark.parametrize("decided_at", [(13, 40), (14, 5)])
def test_an_upheld_objection_reruns_the_auction_with_new_confirmations(pencil_day, gas, dam, operator, decided_at):
    restriction = bar(dam)
    play_to(13, 35)
    first = results.confirmations(actor=gas, day=DAY).get()
    objection = object_to(gas)
    play_to(*decided_at)
    Restriction.objects.filter(pk=restriction.pk).update(ends_at=clock.now())
    bar(gas)
    clock.move_to(clock.now() + calendar.MINUTE)
    objections.decide(actor=operator, objection_id=objection.pk, uphold=True, decision="DAM was barred in error.")
    play_to(14, 10)
    timetable.run_due()
    assert (FinalResult.objects.get().auction.number, final_prices()) == (2, WITH_BLOCK)
    revised, original = results.confirmations(actor=gas, day=DAY)
    assert (original, original.sold_lots[8], revised.sold_lots[8]) == (first, 1000, 800)
    assert "Your day-ahead confirmation for 2024-02-01 has been revised" in subjects(gas)


def test_delayed_confirmations_leave_thirty_minutes_to_object(pencil_day, gas):
    clock.move_to(world.at(EVE, 15))
    timetable.run_due()
    assert final_prices() is None
    clock.move_to(world.at(EVE, 15, 29))
    assert object_to(gas).decide_by == world.at(EVE, 16)
    clock.move_to(world.at(EVE, 15, 30))
    with pytest.raises(Refusal, match="until 2024-01-31 15:30"):
        object_to(gas)


def test_a_delay_into_the_delivery_day_makes_prices_final_at_once(pencil_day):
    clock.move_to(world.at(DAY, 1))
    timetable.run_due()
    assert final_prices() == WITH_BLOCK


def test_a_confirmation_is_seen_only_by_its_owner_and_the_market_operator(pencil_day, gas, town, operator):
    play_to(14)
    own = results.confirmations(actor=gas, day=DAY).get()
    assert results.confirmation(actor=operator, confirmation_id=own.pk) == own
    with pytest.raises(NotFound):
        results.confirmation(actor=town, confirmation_id=own.pk)
    with pytest.raises(Forbidden):
        results.confirmations(actor=world.actor(Role.SYSTEM_OPERATOR), day=DAY)
