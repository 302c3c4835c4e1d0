from dataclasses import astuple

import pytest

from markets.bilateral import operations as bilateral
from markets.intraday import operations as intraday
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Side
from markets.position.queries import position
from mms.core import clock
from registration.models import Membership, Participant
from tests import world
from tests.markets.balancing import plants
from tests.markets.dayahead.trading import curve, submit
from tests.world import DAY, at

MWH = 1_000_000


@pytest.fixture
def cast(market):
    """GAS schedules 430 MWh an hour and sells 100 to DAM, which schedules 200."""
    cast = plants.register()
    for side in (cast.gas, cast.dam):
        bilateral.notify(actor=side, seller="GAS", buyer="DAM", first_day=DAY, volumes_lots=[1000] * 24)
    plants.submit_all(cast)
    return cast


def hour(actor, number, zone="TR1"):
    return position(actor=actor, day=DAY, zone=zone)[number]


def test_an_instruction_is_sold_and_produced_so_it_leaves_the_net_alone(cast):
    plants.issue(cast, "GAS1", plants.UP, 60, (10, 30), (11, 15))
    assert astuple(hour(cast.gas, 10)) == (10, -100 * MWH, 0, 0, -30 * MWH, 430 * MWH, 30 * MWH, None)
    assert [hour(cast.gas, n).instructed_wh for n in (9, 11, 12)] == [0, 15 * MWH, 0]
    assert hour(cast.gas, 10).net_wh == 330 * MWH


def test_an_amended_instruction_counts_as_agreed(cast):
    row = plants.issue(cast, "GAS1", plants.UP, 60, (10, 0), (11, 0))
    row.agreed_mw, row.agreed_starts_at, row.agreed_ends_at = 40, at(DAY, 10, 15), row.ends_at
    row.save()
    assert hour(cast.gas, 10).balancing_wh == -30 * MWH


def test_an_emergency_instruction_to_a_non_balancing_unit_falls_into_the_net(cast):
    plants.issue(cast, "WIND1", plants.DOWN, 20, (10, 0), (11, 0), is_emergency=True)
    assert hour(cast.gas, 10).net_wh == 310 * MWH


def test_an_intraday_trade_counts_for_both_sides_in_its_zone_only(cast):
    for actor, side in ((cast.gas, Side.SELL), (cast.dam, Side.BUY)):
        intraday.place(actor=actor, contract=Contract(DAY, 15), side=side, price_kurus=200_000, volume_lots=25)
    assert [hour(actor, 15).intraday_wh for actor in (cast.gas, cast.dam)] == [-2_500_000, 2_500_000]
    assert astuple(hour(cast.gas, 15, world.zone("TR2").code)) == (15, 0, 0, 0, 0, 0, 0, None)


def test_a_day_ahead_sale_counts_once_it_is_final(market):
    seller = world.actor(world.participant("GAS"))
    submit(seller, curve(3, (0, -40), (2700, -40)), day=DAY)
    assert hour(seller, 3).day_ahead_wh == 0
    plants.final_prices()
    clock.move_to(at(DAY, 0))
    assert hour(seller, 3).day_ahead_wh == -4 * MWH


def test_only_the_leader_sees_the_groups_net_and_its_own_parts_stay_its_own(cast, client):
    dam, gas = Participant.objects.filter(code__in=["DAM", "GAS"]).order_by("code")
    Membership.objects.create(member=dam, leader=gas, valid_from=DAY)
    assert hour(cast.dam, 0).group_net_wh is None
    client.force_login(world.user(gas))
    first = client.get(f"/api/v1/position/?day={DAY}").json()[0]
    assert [float(first[key]) for key in ("schedule_mwh", "net_mwh", "group_net_mwh")] == [430, 330, 630]
    page = client.get(f"/position/?day={DAY}").text
    assert "630.0" in page
    assert "DAM" not in page


def test_trades_with_outsiders_count_in_the_groups_net_and_those_within_it_cancel(cast):
    dam, gas = Participant.objects.filter(code__in=["DAM", "GAS"]).order_by("code")
    Membership.objects.create(member=dam, leader=gas, valid_from=DAY)
    outsider = world.actor(world.participant("OUT"))
    for seller, buyer, lots in ((cast.gas, cast.dam, 25), (outsider, cast.dam, 40), (cast.gas, outsider, 10)):
        for actor, side in ((seller, Side.SELL), (buyer, Side.BUY)):
            intraday.place(actor=actor, contract=Contract(DAY, 15), side=side, price_kurus=200_000, volume_lots=lots)
    assert (hour(cast.gas, 15).intraday_wh, hour(cast.gas, 15).group_net_wh) == (-3_500_000, 633 * MWH)
