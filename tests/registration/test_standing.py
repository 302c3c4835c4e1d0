from datetime import date

import pytest

from markets.dayahead.models import Confirmation
from mms.core import clock
from mms.core.actors import TIMETABLE, Role
from mms.core.errors import NotFound, Refusal
from registration.models import Assignment
from registration.operations import assignments, sanctions
from registration.queries import requests, standing
from registration.rules.kinds import Activity
from registration.rules.standing import ORGANISED_MARKETS, latest_ban_day
from tests import pages, world
from tests.markets.balancing import plants
from tests.markets.bilateral.conftest import notify
from tests.markets.dayahead import trading
from tests.markets.intraday.conftest import place


def ban(activities=ORGANISED_MARKETS, last_day=world.DAY):
    terms = {"first_day": world.EVE, "last_day": last_day, "decision": "2024/1", "reason": "Abuse."}
    return sanctions.ban(actor=world.actor(Role.MARKET_OPERATOR), participant="GAS", activities=activities, **terms)


def suspend(activities=tuple(Activity), cause="default"):
    return sanctions.suspend(actor=TIMETABLE, participant="GAS", activities=activities, reason="Unpaid.", cause=cause)


def day_ahead():
    gas, dam, town = (world.actor(world.participant(code)) for code in ("GAS", "DAM", "TOWN"))
    for actor, orders in ((gas, trading.a_lot_per_lira()), (dam, trading.a_lot_per_lira()), (town, trading.flat(1000))):
        trading.submit(actor, *orders)

    def trade():
        trading.play_to(13, 30)
        assert {row.participant.code for row in Confirmation.objects.all()} == {"DAM", "TOWN"}

    return trade


def refused(attempt):
    attempt()

    def trade():
        with pytest.raises(Refusal, match="Trading is suspended"):
            attempt()

    return trade


def bilateral():
    gas, _ = (world.actor(world.participant(code)) for code in ("GAS", "TOWN"))
    lots = iter((1, 2))
    return refused(lambda: notify(gas, next(lots)))


def intraday():
    clock.move_to(world.at(world.EVE, 19))
    gas = world.actor(world.participant("GAS"))
    return refused(lambda: place(gas, -10, 200_000))


def balancing():
    gas, megawatts = plants.register().gas, iter((10, 20))
    plants.schedule(gas, "GAS1", 400, 600)
    return refused(lambda: plants.offer(gas, "GAS1", up=[(next(megawatts), 210_000)]))


@pytest.mark.parametrize(
    ("activity", "impose"), [*((a, suspend) for a in Activity), *((a, ban) for a in ORGANISED_MARKETS)]
)
def test_every_market_honours_bans_and_suspensions(market, activity, impose):
    is_kept_out = globals()[activity.value]()
    impose([activity])
    is_kept_out()


@pytest.mark.parametrize(
    ("first", "last"), [("2024-02-01", "2024-04-30"), ("2024-01-15", "2024-04-14"), ("2023-11-30", "2024-02-29")]
)
def test_three_months(first, last):
    assert str(latest_ban_day(date.fromisoformat(first), 3)) == last


def test_a_ban_lasts_at_most_three_months_and_ends_by_itself(market):
    gas = world.participant("GAS")
    with pytest.raises(Refusal, match=r"DUY 135\(2\)"):
        ban(last_day=date(2024, 5, 1))
    ban(last_day=date(2024, 4, 30))
    times = world.at(date(2024, 4, 30), 23, 59), world.at(date(2024, 5, 1), 0)
    assert [gas.pk in standing.barred(activity=Activity.INTRADAY, at=at) for at in times] == [True, False]


def test_lifting_one_cause_leaves_another_in_force(market, client):
    world.participant("GAS")
    assert suspend() == suspend()
    suspend([Activity.INTRADAY], cause="collateral")
    sanctions.lift_suspensions(actor=TIMETABLE, participant="GAS", cause="default", reason="Paid.")
    assert [each for each in Activity if standing.barred(activity=each, at=clock.now())] == [Activity.INTRADAY]
    for outsider in (Role.SYSTEM_OPERATOR, world.participant("TOWN")):
        assert not requests.sanctions(actor=world.actor(outsider))
    client.force_login(world.user(Role.MARKET_OPERATOR))
    pages.submit(client, "/register/standing/", "Lift", reason="Lodged.")
    assert [row["lift_reason"] for row in client.get("/api/v1/register/sanctions/").json()["results"]] == [
        "Lodged.",
        "Paid.",
    ]


def test_an_assignment_is_decided_by_the_operator_that_it_names(market, client):
    client.force_login(world.user(world.participant("GAS")))
    typed = {"assignee": "Örnek Bank", "tax_number": "1234567890", "rights": "March's receivables."}
    pages.submit(client, "/register/assignments/", "Ask for approval", approver="market_operator", **typed)
    number = Assignment.objects.get().pk
    with pytest.raises(NotFound):
        assignments.decide(actor=world.actor(Role.SYSTEM_OPERATOR), assignment_id=number, approve=True, reason="")
    client.force_login(world.user(Role.MARKET_OPERATOR))
    pages.submit(client, "/register/assignments/", "Decide", approve="True")
    assert Assignment.objects.values_list("state", "decided_by").get() == ("approved", "market_operator")
