from datetime import date

import pytest

from mms.core import clock
from mms.core.actors import Actor, Role
from registration.models import GridMeter, Meter, UnitMeter
from settlement.metering.operations import submit_month
from settlement.metering.queries import meters as queries
from settlement.metering.queries import own
from settlement.metering.queries.meters import Selection
from settlement.metering.rules.series import MISSING
from tests import world

FEBRUARY, HOURS = date(2024, 2, 1), 696
READER = Actor(Role.METER_READER, "reader")


def read(code, first, end, wh=5):
    values = [wh if first <= hour < end else MISSING for hour in range(HOURS)]
    submit_month(actor=READER, month=FEBRUARY, series_wh={code: (values, values)})


def listed(**asked):
    return {row.meter: row.missing_hours for row in queries.month_list(actor=READER, month=FEBRUARY, **asked)}


@pytest.fixture
def owner(market):
    """ALL is read in two parts, LAST lacks an hour, LEFT is placed and read until the 10th, SPARE is never placed."""
    clock.move_to(world.at(date(2024, 3, 2), 9))
    gas = world.participant("GAS")
    unit = world.unit("GAS1", gas)
    for code in ("ALL", "LAST", "LEFT", "NONE"):
        world.meter(code, unit, grid=False)
    Meter.objects.create(code="SPARE", valid_from=FEBRUARY)
    UnitMeter.objects.filter(meter__code="LEFT").update(valid_to=date(2024, 2, 11))
    read("ALL", 0, 300)
    read("ALL", 300, HOURS)
    read("LAST", 0, HOURS - 1)
    read("LEFT", 0, 240)
    return gas


def test_a_meter_lacks_only_the_hours_in_which_it_was_placed(owner):
    assert listed() == {"ALL": 0, "LAST": 1, "LEFT": 0, "NONE": HOURS}
    assert listed(show=Selection.MISSING) == {"LAST": 1, "NONE": HOURS}
    assert queries.summary(actor=READER, month=FEBRUARY) == (5, 2)
    GridMeter.objects.create(meter=Meter.objects.get(code="LEFT"), valid_from=date(2024, 2, 29))
    assert listed(show=Selection.MISSING, search="LE") == {"LEFT": 24}


def test_only_the_latest_version_can_be_above_capacity(owner):
    read("ALL", 0, 1, wh=10**10)
    read("LAST", 0, 1, wh=10**10)
    read("LAST", 0, 1)
    assert listed(show=Selection.ABOVE_CAPACITY) == {"ALL": 0}


def test_a_long_list_is_cut_after_it_is_searched_and_its_gaps_are_estimated(owner, client, monkeypatch):
    monkeypatch.setattr(queries, "LIST_LIMIT", 1)
    client.force_login(world.user(Role.METER_READER))
    page = client.get("/metering/meters/?month=2024-02&meters.q=NO").text
    assert (">NONE<" in page, ">ALL<" in page, "about 4" in page) == (True, False, True)
    first = client.get("/api/v1/metering/months/2024-02/meters/?show=missing&limit=1").json()
    rows = first["results"] + client.get(first["next"]).json()["results"]
    assert (first["count"], [row["meter"] for row in rows]) == (2, ["LAST", "NONE"])


def test_a_participants_meters_go_on_after_an_id_and_are_found_by_code(owner):
    def codes(**asked):
        return [row.meter for row in own.meters(actor=world.actor(owner), **{"month": FEBRUARY, **asked})]

    assert codes(after=Meter.objects.get(code="LAST").pk) == ["LEFT", "NONE"]
    assert codes(month=date(2024, 3, 1)) == ["ALL", "LAST", "NONE"]
    assert (codes(meter="LAST", unit="GAS1"), codes(meter="SPARE"), codes(unit="DAM1")) == (["LAST"], [], [])
