from datetime import date

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from mms.core import clock, objections, rulebook, tables, timetable
from mms.core.actors import Actor, Role
from mms.core.errors import NotFound, Refusal
from mms.core.models import Notice
from registration.models import InterconnectionShare, Meter, Region, UnitMeter
from settlement.metering import imports, operations, uploads
from settlement.metering.models import MeterMonth, ProfiledTotal, Upload
from settlement.metering.queries import _sharing, month_volumes, own, profiled, volumes
from settlement.metering.rules import disputes
from settlement.metering.rules.profiles import spread
from settlement.metering.rules.readings import Reading
from settlement.statements.queries import inputs
from settlement.statements.rules.accounts import Accounts
from settlement.statements.rules.imbalance import book_units
from tests import pages, world
from tests.settlement.signing_in import signed_in

JANUARY, FEBRUARY, MARCH = date(2024, 1, 1), date(2024, 2, 1), date(2024, 3, 1)
READER, OPERATOR = Actor(Role.METER_READER, "reader"), Actor(Role.MARKET_OPERATOR, "operator")
API = "/api/v1/metering/months/2024-02"


@pytest.fixture
def shop(market):
    clock.move_to(world.at(MARCH, 9))
    return world.participant("SHOP", licence="retail")


@pytest.fixture
def unit(shop):
    homes = world.unit("HOMES", shop, kind="consumption", balancing=False, mw=1)
    for code in ("A", "B"):
        world.meter(code, homes, grid=False)
    Meter.objects.update(profile_group="home")
    operations.set_profile(actor=OPERATOR, group="home", month=FEBRUARY, weights_e6=[1, 3] * 348)
    return homes


def submit(month=FEBRUARY, actor=READER, **totals):
    values = list(totals.values())
    return operations.submit_totals(
        actor=actor, month=month, meters=list(totals), supply_wh=[0] * len(values), withdrawal_wh=values
    )


def metered(*, with_late=False):
    return month_volumes(FEBRUARY, rulebook.on(FEBRUARY), with_late=with_late)


def switch_a_on_the_11th():
    rival, day = world.participant("RIVAL"), date(2024, 2, 11)
    other, meter = world.unit("OTHER", rival), Meter.objects.get(code="A")
    UnitMeter.objects.filter(meter=meter).update(valid_to=day)
    UnitMeter.objects.create(meter=meter, unit=other, sign=1, valid_from=day)
    return rival, other


def test_spreading_keeps_the_total_and_each_hour_within_one_wh():
    assert spread(10, np.array([1, 1, 1])).tolist() == [3, 4, 3]
    assert spread(4, np.array([0, 0])).tolist() == [2, 2]
    dice = np.random.default_rng(83)
    for total in (1, 743, 10**6 + 1, 10**13 + 7):
        weights = dice.integers(10**12, size=744)
        hours, whole = spread(total, weights).tolist(), int(weights.sum())
        assert sum(hours) == total
        assert all(abs(wh * whole - total * w) <= whole for wh, w in zip(hours, weights.tolist(), strict=True))


def test_totals_are_summed_before_they_are_spread_whatever_the_shards(unit, monkeypatch):
    monkeypatch.setattr(_sharing, "invite", lambda *_: None)
    submit(A=1000, B=392)
    for size in (1, 1000):
        monkeypatch.setattr(volumes, "SHARD_IDS", size)
        assert metered().totals.units[unit.pk].withdrawal_wh.tolist() == [1, 3] * 348


def test_a_switch_divides_a_total_by_the_profile(unit):
    _, other = switch_a_on_the_11th()
    submit(A=1392, B=0)
    units = metered().totals.units
    assert (units[unit.pk].withdrawal_wh.sum(), units[other.pk].withdrawal_wh.sum()) == (480, 912)


def test_a_meter_that_ends_has_its_whole_total_in_its_own_days(unit):
    Meter.objects.filter(code="A").update(valid_to=date(2024, 2, 2))
    submit(A=480, B=0)
    assert metered().totals.units[unit.pk].withdrawal_wh.tolist() == [10, 30] * 12 + [0] * 672


def test_sign_and_losses_apply_to_a_profiled_meter(unit):
    area = world.unit("AREA", world.participant("TOWN"))
    world.meter("A", area, sign=-1, grid=False, line_loss_e8=20_000_000)
    submit(A=1392 * 8, B=0)
    assert metered().totals.units[area.pk].withdrawal_wh[:2].tolist() == [-10, -30]


def test_a_missing_total_takes_the_previous_months_and_is_never_zero(unit):
    submit(A=1000)
    assert metered().gaps == {Meter.objects.get(code="B").pk: 696}
    assert [row.meter for row in profiled.month_list(actor=READER, month=FEBRUARY, only_missing=True)] == ["B"]
    submit(date(2023, 12, 1), B=5)
    submit(JANUARY, A=7, B=392)
    found = metered()
    assert (found.gaps, found.substituted_values, found.totals.units[unit.pk].withdrawal_wh.sum()) == ({}, 1, 1392)
    assert found.totals.units[unit.pk].substituted.all()


def test_a_late_total_counts_only_in_a_rerun_or_where_there_is_nothing_else(unit):
    submit(A=100)
    assert submit(A=100).versions == 0
    clock.move_to(world.at(date(2024, 3, 11), 0))
    assert submit(A=200, B=1).late_versions == 2
    assert [metered(with_late=late).totals.units[unit.pk].withdrawal_wh.sum() for late in (False, True)] == [101, 201]


def test_settlement_names_a_missing_profile(unit):
    Meter.objects.filter(code="B").update(profile_group="farm")
    submit(A=1, B=1)
    with pytest.raises(timetable.NotReady, match="farm"):
        metered()


def test_bad_totals_are_refused_whole(unit):
    world.meter("H", unit)
    elsewhere = Actor(Role.METER_READER, "ege", region_id=Region.objects.create(code="EGE", name="Ege").pk)
    for given, words in [
        ({"B": -1}, "negative"),
        ({"B": 10**30}, "above"),
        ({"X\0": 1}, "no meter"),
        ({"H": 1}, "is hourly"),
        ({"month": MARCH}, "not over"),
        ({"actor": elsewhere}, "no meter A"),
    ]:
        with pytest.raises(Refusal, match=words):
            submit(A=1, **given)
    with pytest.raises(Refusal, match="is profiled"):
        operations.submit_readings(actor=READER, readings=[Reading("A", FEBRUARY, 0, 0, 1)])
    assert not ProfiledTotal.objects.exists()


def test_a_profile_file_needs_every_hour(unit):
    rows = [f"farm,2024-02-{day:02},{hour},1.5" for day in range(1, 30) for hour in range(24)]

    def load(rows):
        text = "\n".join(["profile_group,date,hour,weight", *rows]).encode()
        imports.import_profiles(actor=OPERATOR, table=tables.read(text, "p.csv", imports.PROFILES_LAYOUT))

    with pytest.raises(Refusal, match="hour 23 of 2024-02-29"):
        load(rows[:-1])
    load(rows)
    shown = signed_in(world.user(Role.METER_READER)).get(f"{API}/profiles/").json()[0]
    assert (shown["profile_group"], set(shown["weights"])) == ("farm", {"1.500000"})


def test_whole_months_go_in_as_arrays_and_values_above_capacity_are_marked(unit):
    world.meter("H", unit)
    reader = signed_in(world.user(Role.METER_READER))
    row = {"meter": "H", "supply_wh": [None] + [0] * 695, "withdrawal_wh": [None, 10**6 + 1] + [10**6] * 694}
    for wrong in ([row, row], [{**row, "supply_wh": [-1] * 696}], [{**row, "supply_wh": [0.5] * 696}], []):
        assert reader.post(f"{API}/readings/", {"meters": wrong}, format="json").status_code == 400
    assert reader.post(f"{API}/readings/", {"meters": [row]}, format="json").json()["readings"] == 695
    assert MeterMonth.objects.get().above_capacity_hours == 1
    body = {"meters": ["A"], "supply_wh": [0], "withdrawal_wh": [1500]}
    assert reader.post(f"{API}/totals/", body, format="json").status_code == 201
    first = reader.get(f"{API}/profiled-meters/?limit=1").json()
    rows = first["results"] + reader.get(first["next"]).json()["results"]
    assert (first["count"], [row["withdrawal_kwh"] for row in rows]) == (2, ["1.500", None])


def test_a_file_for_a_worker_counts_from_when_it_was_handed_in_and_is_stored_whole(unit, monkeypatch):
    monkeypatch.setattr(uploads, "_PART_ROWS", 1)
    clock.move_to(world.at(date(2024, 3, 10), 23, 59))
    reader = signed_in(world.user(Role.METER_READER))
    for last in ("B,2024-02,0,-1", "B,15.02.2024,0,2"):
        file = SimpleUploadedFile("t.csv", f"meter,month,supply_kwh,withdrawal_kwh\nA,2024-02,0,1\n{last}\n".encode())
        sent = reader.post("/api/v1/metering/uploads/", {"kind": "totals", "file": file}, format="multipart")
        assert (sent.status_code, sent.json()["percent"]) == (202, 0)
    clock.move_to(world.at(date(2024, 3, 11), 0, 1))
    for upload, count in zip(Upload.objects.order_by("id"), (0, 2), strict=True):
        assert timetable.execute(upload.run_id, strict=True)
        assert ProfiledTotal.objects.filter(timing="correction").count() == count
    stored, refused = reader.get("/api/v1/metering/uploads/").json()["results"]
    assert (stored["status"], refused["status"]) == ("stored", "refused")
    assert "row 3" in refused["outcome"]


def test_a_participant_sees_a_meter_only_while_it_is_added_to_its_unit(unit, shop):
    rival, other = switch_a_on_the_11th()
    a, b = Meter.objects.get(code="A"), world.meter("B", other, sign=-1, grid=False)
    submit(A=1392, B=0)
    seen = [own.hours(actor=world.actor(who), meter_id=a.pk, month=FEBRUARY)[1] for who in (shop, rival)]
    assert [sum(row.withdrawal_wh for row in hours) for hours in seen] == [480, 912]
    mine = signed_in(world.user(rival)).get(f"{API}/my-meters/?after=0").json()
    assert (mine["count"], [row["meter"] for row in mine["results"]]) == (1, ["A"])
    with pytest.raises(NotFound):
        own.hours(actor=world.actor(rival), meter_id=b.pk, month=FEBRUARY)


def test_readings_are_disputed_until_the_10th_and_the_reader_is_told_to_correct_them(unit, shop):
    subject = disputes.subject_id(Meter.objects.get(code="A").pk, FEBRUARY)
    asked = {"actor": world.actor(shop), "kind": disputes.OBJECTION_KIND, "subject_id": subject, "grounds": "Too high."}
    objections.decide(actor=OPERATOR, objection_id=objections.file(**asked).pk, uphold=True, decision="Agreed.")
    assert Notice.objects.filter(role="meter_reader").count() == 1
    clock.move_to(world.at(date(2024, 3, 11), 0))
    with pytest.raises(Refusal, match="closed"):
        objections.file(**asked)


def test_a_total_is_typed_on_the_meters_page(unit, client):
    client.force_login(world.user(Role.METER_READER))
    page = f"/metering/meters/{Meter.objects.get(code='A').pk}/?day=2024-02-01"
    pages.submit(client, page, "Save total", supply_kwh="0", withdrawal_kwh="12.5")
    assert ProfiledTotal.objects.get().withdrawal_wh == 12_500


def test_an_interconnection_is_shared_out_exactly(shop):
    holder, rival = world.participant("GRID", licence="transmission"), world.participant("RIVAL")
    line = world.unit("LINE", holder, kind="interconnection")
    world.meter("L", line)
    for trader in (shop, rival):
        InterconnectionShare.objects.create(
            unit=line, participant=trader, share_e8=5 * 10**7, valid_from=date(2024, 2, 2)
        )
    operations.submit_month(actor=READER, month=FEBRUARY, series_wh={"L": ([101] * 696, [0] * 696)})
    days = inputs.settled_days(FEBRUARY, MARCH)
    found = inputs.month_inputs(days=days, rules=rulebook.on(FEBRUARY), fee_kurus=0, metered=metered().totals)
    booked = book_units(Accounts(FEBRUARY), found, np.zeros(696, dtype=np.int64))
    parts = [booked[who.pk, line.pk].supply_wh[23:25].tolist() for who in (holder, shop, rival)]
    assert parts == [[101, 0], [0, 51], [0, 50]]


def test_flow_from_a_distribution_companys_bars_bears_no_transmission_loss(shop):
    plant = world.unit("PLANT", shop)
    world.unit("BARS", shop, kind="consumption")
    world.unit("EMBEDDED", shop, connection="distribution")
    days = inputs.settled_days(FEBRUARY, MARCH)
    found = inputs.month_inputs(days=days, rules=rulebook.on(FEBRUARY), fee_kurus=0, metered=metered().totals)
    assert found.loss_bearing == {plant.pk}


@pytest.mark.parametrize("is_lost", [False, True])
def test_each_shard_counts_once_and_a_lost_one_is_done_again(market, monkeypatch, is_lost):
    here = []

    def elsewhere(job):
        return None if is_lost else job * 10

    def invite(task, token, count):
        _sharing.assist(token, elsewhere)

    monkeypatch.setattr(_sharing, "invite", invite)
    monkeypatch.setattr(_sharing, "LEAST_PATIENCE_SECONDS", 0)
    assert sorted(_sharing.results([1, 2, 3], lambda job: here.append(job) or job * 10, task="")) == [10, 20, 30]
    assert here == ([1, 2, 3] if is_lost else [])
