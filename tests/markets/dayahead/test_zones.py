"""Trade between zones. GAS sells a lot per lira in each; TOWN buys 200 lots in TR1 and 1,000 in TR2."""

import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from markets.bilateral.operations import notifying
from markets.dayahead import imports, operations, queries
from markets.dayahead.models import Auction, LineLimit
from markets.dayahead.queries import console, results, zones
from markets.dayahead.rules.auction import TradeLimit
from mms.core import clock, notices, tables
from mms.core.actors import Role
from mms.core.errors import Forbidden, Refusal
from tests import pages, world
from tests.markets.dayahead.test_day import RANGE
from tests.markets.dayahead.trading import a_lot_per_lira, block, flat, flexible, play_to, submit, two_zones
from tests.world import DAY, EVE

ROOT = "/api/v1/day-ahead/"


@pytest.fixture
def teias(companies, gas, town):
    two_zones(companies)
    submit(gas, *a_lot_per_lira(2), *a_lot_per_lira(2, zone="TR2"))
    submit(town, *flat(200, 2), *flat(1000, 2, zone="TR2"))
    return world.actor(Role.SYSTEM_OPERATOR)


def set_limits(actor, *lots):
    limits = [TradeLimit("TR1", "TR2", hour, value) for hour, value in enumerate(lots)]
    return operations.set_trade_limits(actor=actor, day=DAY, limits=limits)


def test_a_full_line_splits_the_prices_and_the_difference_goes_to_the_system_operator(teias, caller):
    set_limits(teias, 100, 500)
    play_to(13, 10)
    assert caller("GAS").get(ROOT + "flows/", {"day": DAY}).status_code == 404
    play_to(14)
    assert [result.prices_kurus[:2] for result in results.announced(day=DAY)] == [[300_00, 600_00], [900_00, 600_00]]
    answer = caller(Role.SYSTEM_OPERATOR).get(ROOT + "flows/", {"day": DAY}).json()
    assert answer["unconstrained_prices"][:2] == ["600.00", "600.00"]
    assert (answer["flows"][0]["lots"][:2], answer["flows"][0]["limit"]["lots"][:3]) == ([100, 400], [100, 500, 0])
    # 10 MWh bought at 300 TL and sold at 900 TL.
    assert answer["congestion_income"][:2] == ["6000.00", "0.00"]
    assert (
        sum(t.net_kurus for t in queries.final_trades(**RANGE)) == -queries.congestion_income(**RANGE)[DAY] == -6000_00
    )


def test_a_change_is_a_new_version_that_is_announced_and_read_by_the_run(teias, gas):
    assert [set_limits(teias, lots)[0].version for lots in (100, 100, 150)] == [1, 1, 2]
    assert sum("trade limits" in notice.subject["en"] for notice in notices.inbox(actor=gas)) == 2
    play_to(13)
    assert [(flow.limit.version, flow.lots[0]) for flow in zones.flows(Auction.objects.get())] == [(2, 150)]


def test_the_system_operator_has_until_09_30_and_the_market_operator_until_the_gate(teias, operator, gas):
    with pytest.raises(Forbidden):
        set_limits(gas, 100)
    clock.move_to(world.at(EVE, 9, 30))
    with pytest.raises(Refusal, match="until 2024-01-31 09:30"):
        set_limits(teias, 100)
    assert set_limits(operator, 100)
    clock.move_to(world.at(EVE, 12, 30))
    with pytest.raises(Refusal, match="closed at"):
        set_limits(operator, 200)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("2024-02-02,TR1,XX,0,5", "row 3, column to: There is no trade zone XX"),
        ("2024-01-20,TR1,TR2,0,5", "row 3: 2024-01-20 is before"),
    ],
)
def test_a_refused_file_of_limits_names_the_row_and_stores_nothing(teias, row, words):
    text = f"date,from,to,hour,lots\n2024-02-01,TR1,TR2,0,5\n{row}\n"
    with pytest.raises(Refusal, match=words):
        imports.set_limit_rows(actor=teias, table=tables.read(text.encode(), "lines.csv", imports.LINES))
    assert not LineLimit.objects.exists()


def test_limits_come_in_by_grid_file_and_api(teias, client, caller):
    client.force_login(world.user(Role.SYSTEM_OPERATOR))
    assert "Enter the trade limits for" in client.get("/").text
    pages.submit(client, "/day-ahead/trade-limits/", "Submit", **{"0-line0": "10"})
    api, line = caller(Role.SYSTEM_OPERATOR), {"from_zone": "TR1", "to_zone": "TR2", "lots": [30] * 24}
    file = SimpleUploadedFile("lines.csv", b"from,to,hour,lots\nTR1,TR2,0,20\n")
    api.post(f"{ROOT}trade-limits/file/?day={DAY}", {"file": file}, format="multipart")
    api.post(ROOT + "trade-limits/", {"day": DAY, "limits": [line]}, format="json")
    assert (
        api.post(ROOT + "trade-limits/", {"day": DAY, "limits": [{**line, "lots": [1]}]}, format="json").status_code
        == 400
    )
    listed = [
        caller("GAS").get(ROOT + "trade-limits/", {"day": DAY, "history": h}).json()["results"] for h in (True, False)
    ]
    assert [[row["lots"][0] for row in rows] for rows in listed] == [[30, 20, 10], [30]]


def test_with_several_zones_an_order_needs_a_unit_or_a_contract_in_its_zone(companies, gas, town):
    assert submit(town, block("alone"))
    world.unit("PLANT", companies["GAS"], area="TR2")
    assert submit(gas, block(zone="TR2"))
    with pytest.raises(Refusal, match=r"no contract notification in zone TR1 on 2024-02-01 \(DUY 53\(5\)\)"):
        submit(town, block())
    notifying.notify_many(actor=town, proposals=[notifying.Proposal("TOWN", "DAM", {DAY: [10] * 24})])
    assert submit(town, block())


@pytest.mark.parametrize("run", ["", "runs/1/"])
def test_an_exported_day_is_reproduced_by_mms_clear(teias, dam, operator, caller, tmp_path, run):
    set_limits(teias, 100, 500, 70)
    submit(dam, *a_lot_per_lira(12)[2:], *flat(600, 12, zone="TR2")[2:])
    submit(dam, block(hour=0, tl=500, lots=(-50,) * 3), block("B2", hour=4, tl=1, parent="B1", lots=(-20,) * 3))
    submit(dam, flexible(lots=(50,), window=(2, 11)))
    play_to(14)
    for name in ("book", "lines"):
        (tmp_path / f"{name}.csv").write_bytes(
            caller(Role.MARKET_OPERATOR).get(f"{ROOT}days/{DAY}/{run}{name}/").content
        )
    out, auction = io.StringIO(), Auction.objects.get()
    call_command("clear", str(tmp_path / "book.csv"), "--cap=2700", f"--lines={tmp_path / 'lines.csv'}", stdout=out)
    again = json.loads(out.getvalue())
    published = caller("GAS").get(ROOT + "prices/", {"day": DAY}).json()
    assert again["prices"] == {zone["zone"]: zone["prices"] for zone in published}
    assert again["accepted"] == {str(o.order_id): o.first_hour for o in auction.outcomes.exclude(first_hour=None)} != {}
    assert again["lots"] == {
        f"{o.order_id}-{n}": q for o in auction.outcomes.all() for n, q in enumerate(o.curve_lots) if q
    }
    assert int(again["surplus"].replace(".", "")) == auction.surplus_kurus
    assert console.faults(actor=operator, day=DAY, number=1) == []
