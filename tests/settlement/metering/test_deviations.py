import pytest

from markets.balancing.models.instructions import Instruction
from mms.core import calendar, clock
from mms.core.actors import Actor, Role
from mms.core.errors import NotFound, Refusal
from registration.models import Unit
from settlement.metering.deviations import queries
from settlement.metering.deviations.operations import warn_of_deviation
from settlement.metering.operations import submit_readings
from settlement.metering.rules.deviations import HourDeviation, Tolerance
from settlement.metering.rules.readings import Reading
from tests import pages, world
from tests.markets.balancing import plants
from tests.world import DAY, at

MWH = 1_000_000


def deviate():
    """GAS1 is scheduled at 400 MWh and instructed up by 100 in hour 11, but stays at 400. DAM1 is not read."""
    cast = plants.register()
    plants.submit_all(cast)
    plants.issue(cast, "GAS1", plants.UP, 100, (11, 0), (12, 0))
    world.meter("M1", Unit.objects.get(code="GAS1"))
    clock.move_to(at(DAY + calendar.DAY, 9))
    readings = [Reading("M1", DAY, hour, mwh * MWH, 0) for hour, mwh in ((9, 440), (10, 359), (11, 400))]
    submit_readings(actor=Actor(Role.METER_READER, "reader"), readings=readings)
    return cast


@pytest.fixture
def cast(market):
    return deviate()


def test_a_deviation_is_metered_less_schedule_and_instructions_and_unread_hours_have_none(cast):
    hours = queries.unit_day(actor=cast.gas, unit="GAS1", day=DAY).hours[8:12]
    assert [row.deviation_wh for row in hours] == [None, 40 * MWH, -41 * MWH, -100 * MWH]
    assert [row.is_beyond for row in hours] == [False, False, True, True]
    [day] = queries.deviating_days(actor=cast.dispatcher, month=DAY)
    assert day[:6] == ("GAS1", "GAS", DAY, 2, 1, 141 * MWH)


def test_an_amendment_hides_no_deviation_and_the_owners_reason_is_shown(cast, client):
    Instruction.objects.update(
        agreed_mw=1,
        agreed_starts_at=at(DAY, 11),
        agreed_ends_at=at(DAY, 12),
        answer="cannot_comply",
        answer_reason="A pump failed.",
    )
    assert queries.unit_day(actor=cast.gas, unit="GAS1", day=DAY).hours[11].deviation_wh == -100 * MWH
    client.force_login(world.user(Role.SYSTEM_OPERATOR))
    assert "A pump failed." in client.get(f"/metering/deviations/GAS1/?day={DAY}").text


def test_a_unit_at_rest_has_the_least_tolerance():
    assert [HourDeviation(0, 0, 0, wh, Tolerance(10, MWH)).is_beyond for wh in (-MWH, -MWH - 1)] == [False, True]


def test_a_participant_sees_only_its_own_deviations(cast):
    assert queries.deviating_days(actor=cast.dam, month=DAY) == []
    with pytest.raises(NotFound):
        queries.unit_day(actor=cast.dam, unit="GAS1", day=DAY)


def test_a_day_is_warned_of_once_and_only_if_it_is_beyond_the_tolerance(cast, client):
    client.force_login(world.user(Role.SYSTEM_OPERATOR))
    warning = client.post(f"/api/v1/metering/deviations/GAS1/{DAY}/warning/").json()
    assert (warning["participant"], warning["rule"]) == ("GAS", "DUY 73(4)")
    assert "10:00, 11:00, by 141.0" in warning["violation"]
    for unit, cause in (("GAS1", "already given"), ("DAM1", "no metered hour")):
        with pytest.raises(Refusal, match=cause):
            warn_of_deviation(actor=cast.dispatcher, unit=unit, day=DAY)


def test_the_dispatcher_warns_from_the_page_and_reads_through_the_api(cast, client):
    client.force_login(world.user(Role.SYSTEM_OPERATOR))
    pages.submit(client, f"/metering/deviations/GAS1/?day={DAY}", "Send a written warning")
    assert "Written warning " in client.get("/metering/deviations/?month=2024-02").text
    assert client.get("/api/v1/metering/deviations/?month=2024-02").json()["results"][0]["hours"] == 2
    assert client.get(f"/api/v1/metering/deviations/GAS1/{DAY}/").json()[11]["is_beyond"]


def test_instructions_count_by_their_minutes_in_each_hour(market):
    """100 MW up from 12:45 to 14:20 are 25, 100 and 33.333333 MWh, and 30 MW down from 14:30 are 15 MWh."""
    cast = plants.register()
    plants.submit_all(cast)
    plants.issue(cast, "GAS1", plants.UP, 100, (12, 45), (14, 20))
    plants.issue(cast, "GAS1", plants.DOWN, 30, (14, 30), (15, 0))
    hours = queries.unit_day(actor=cast.gas, unit="GAS1", day=DAY).hours[11:16]
    assert [row.instructed_wh for row in hours] == [0, 25 * MWH, 100 * MWH, 18_333_333, 0]
