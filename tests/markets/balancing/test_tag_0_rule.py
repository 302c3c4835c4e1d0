"""Tags, direction and SMP before 11 May 2020 (DUY 74, 101, 109)."""

from datetime import date

import pytest
from django.urls import reverse

from markets.balancing import operations
from markets.balancing.operations import agreement
from markets.balancing.queries.instructions import hour_result
from markets.balancing.queries.published import day_prices
from markets.balancing.rules.dispatch import Call, reasons
from markets.balancing.rules.kinds import Reason
from markets.balancing.rules.submissions import Level
from mms.core import calendar, clock
from mms.core.actors import TIMETABLE, Role
from mms.core.errors import Refusal
from mms.core.parameters import Rules
from registration.models import User
from tests import world
from tests.markets.balancing import plants
from tests.markets.balancing.plants import DOWN, UP
from tests.world import at

LAST, FIRST = date(2020, 5, 10), date(2020, 5, 11)


@pytest.fixture
def early_market(db):
    with clock.frozen(at(LAST - calendar.DAY, 9)):
        yield world.open_market(LAST)


class Offered:
    unit_id = 1
    levels = {UP: [Level(10, 110), Level(20, 150)], DOWN: [Level(10, 90), Level(20, 60)]}


def outcome(up=(), down=(), day=LAST):
    """Calls are megawatts, first minute, end minute and tag. The MCP is 100."""
    calls = {(1, way): [Call(n, *call) for n, call in enumerate(own)] for way, own in ((UP, up), (DOWN, down))}
    return hour_result(calls, [Offered], mcp_kurus=100, rules=Rules(day)).outcome


@pytest.mark.parametrize(
    ("up", "down", "expected"),
    [
        pytest.param([(15, 0, 20, 0)], [], ("deficit", 300, 150), id="the highest accepted up price"),
        pytest.param([(5, 0, 60, 0)], [(20, 0, 30, 0)], ("surplus", -300, 60), id="the lowest accepted down price"),
        pytest.param([(10, 0, 30, 0)], [(5, 0, 60, 0)], ("balanced", 0, 100), id="equal volumes give the MCP"),
        pytest.param([(10, 0, 60, 1), (10, 0, 60, 2)], [], ("balanced", 0, 100), id="tags 1 and 2 give the MCP"),
        pytest.param([(5, 0, 60, 0)], [(30, 0, 60, 1)], ("deficit", 300, 110), id="tag 1 does not turn the direction"),
        pytest.param([(10, 0, 60, 1), (5, 0, 60, 0)], [], ("deficit", 300, 150), id="tag 1 still takes its level"),
        pytest.param([(10, 0, 15, 0)], [], ("balanced", 0, 100), id="15 minutes are too few"),
        pytest.param([(10, 0, 16, 0)], [], ("deficit", 160, 110), id="16 minutes count"),
        pytest.param([(10, 0, 10, 0), (5, 10, 20, 0)], [], ("deficit", 150, 110), id="one carries on another"),
        pytest.param([(10, 0, 10, 0), (10, 11, 21, 0)], [], ("balanced", 0, 100), id="a gap starts the count again"),
        pytest.param([(10, 0, 20, 0), (10, 30, 40, 0)], [], ("deficit", 200, 110), id="a second short run is left out"),
        pytest.param([(10, 0, 60, 0), (9, 5, 15, 0)], [], ("deficit", 600, 110), id="each level has its own count"),
        pytest.param([(35, 0, 60, 0)], [], ("deficit", 2100, 150), id="beyond the offer counts at the MCP"),
    ],
)
def test_tag_0_alone_sets_direction_and_smp(up, down, expected):
    assert outcome(up, down) == expected


def test_from_11_may_2020_every_tag_and_minute_counts():
    assert outcome([(10, 0, 15, 0)], [(30, 0, 60, 1)], FIRST) == ("surplus", 150 - 1800, 60)


def test_tag_2_ends_on_11_may_2020():
    assert [{reason.tag for reason in reasons(Rules(day))} for day in (LAST, FIRST)] == [{0, 1, 2}, {0, 1}]


def test_an_instruction_for_ancillary_services_is_neither_offered_nor_taken_today(running, client):
    with pytest.raises(Refusal, match="no tag 2"):
        plants.issue(running, "GAS1", UP, 10, reason=Reason.ANCILLARY_SERVICES)
    client.force_login(User.objects.get(pk=running.dispatcher.user_id))
    page = client.get(reverse("balancing:issue")).text
    assert "transmission_overload" in page
    assert "ancillary_services" not in page


def test_the_desk_the_publication_and_the_agreement_follow_the_rule_of_the_day(early_market, client):
    company = world.participant("DAM")
    world.unit("DAM1", company, fuel="hydro", mw=500)
    owner, dispatcher = world.actor(company), world.actor(Role.SYSTEM_OPERATOR)
    plants.final_prices(LAST, kurus=30_000)
    clock.move_to(at(LAST - calendar.DAY, 15))
    plants.schedule(owner, "DAM1", 200, 500, LAST)
    plants.offer(owner, "DAM1", up=[(10, 31_000), (30, 35_000)], day=LAST)
    clock.move_to(at(LAST, 10))
    terms = {"actor": dispatcher, "unit": "DAM1", "direction": UP, "mw": 10}
    operations.issue_instruction(**terms, reason=Reason.ANCILLARY_SERVICES, ends_at=at(LAST, 11))
    short = operations.issue_instruction(**terms, reason=Reason.SUPPLY_DEMAND_BALANCE, ends_at=at(LAST, 10, 16))

    client.force_login(User.objects.get(pk=dispatcher.user_id))
    desk = client.get(f"/api/v1/balancing/merit-order/?day={LAST}&hour=10").json()
    assert desk["price_rule"] == "tag_0"
    assert (desk["indicative"]["net_mw_minutes"], desk["indicative"]["smp"]) == (160, "350.00")
    for name in ("desk", "prices"):
        assert "more than 15 minutes" in client.get(reverse(f"balancing:{name}")).text
    for name in ("issue", "record", "proposal"):
        assert "Tag 2: Ancillary services" in client.get(reverse(f"balancing:{name}")).text

    def published():
        return [(row.version, row.direction, row.smp_kurus) for row in day_prices(day=LAST, zone="TR1")]

    clock.move_to(at(LAST, 12))
    operations.publish_price(actor=TIMETABLE, day=LAST, hour=10)
    assert published() == [(1, "deficit", 35_000)]
    clock.move_to(at(FIRST, 12))
    agreement.dispute(actor=owner, instruction_id=short.pk, grounds="Ended earlier.", ends_at=at(LAST, 10, 15))
    agreement.decide(actor=dispatcher, instruction_id=short.pk, amend=True, finding="The recording agrees.")
    assert published() == [(2, "balanced", 30_000)]
