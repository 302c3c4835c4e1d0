from datetime import date
from decimal import Decimal
from io import BytesIO

import pytest
from django.conf import settings
from python_calamine import CalamineWorkbook

from mms.core.actors import Role
from registration.models import Meter
from settlement.metering.models import MeterMonth
from settlement.metering.rules.readings import Timing
from settlement.metering.rules.series import pack
from settlement.statements.queries import explanations
from settlement.statements.rules.items import Item
from tests import world
from tests.pdfs import text_of
from tests.settlement.signing_in import signed_in
from tests.settlement.statements import leap_day


def get(who, run, end, owner=None):
    statement = run.statements.get(participant=owner or who)
    return signed_in(world.user(who)).get(f"/api/v1/settlement/statements/{statement.pk}/{end}")


def records(who, run, hour=10, owner=None):
    return get(who, run, f"records/?day=2024-02-29&hour={hour}", owner).json()["results"]


def test_every_item_has_a_formula():
    assert set(explanations._FORMULAS) == set(Item)


def test_an_hours_records_add_up_to_the_imbalance_and_their_links_open(settled):
    found = records(settled.gas, settled.run)
    assert [(row["kind"], row["energy"] and float(row["energy"])) for row in found] == [
        ("unit", 117.6),
        ("reading", None),
        ("confirmation", -98),
        ("order", None),
        ("trade", -5),
        ("instruction", -9.8),
    ]
    for who in (settled.gas, Role.MARKET_OPERATOR):
        links = [row["link"] for row in records(who, settled.run, owner=settled.gas) if row["link"]]
        assert {signed_in(world.user(who)).get(link).status_code for link in links} == {200}
    for query in ("day=2024-02-28&hour=1", "day=2024-02-29&hour=24", "day=2024-02-29&hour=-1"):
        assert get(settled.gas, settled.run, f"records/?{query}").status_code == 404


def test_the_reading_shown_is_the_one_that_the_run_took(settled):
    leap_day.correct_hour_0()
    detail = records(settled.town, settled.run, hour=0)[1]["detail"]
    assert detail == "Supply 0.000 MWh, withdrawal 88.000 MWh; version 1 of February 2024"


def read_january():
    for meter in Meter.objects.all():
        MeterMonth.objects.create(
            meter=meter,
            month=date(2024, 1, 1),
            version=1,
            supply_wh=pack([100_000_000 * (meter.code == "M1")] * 744),
            withdrawal_wh=pack([49_000_000 * (meter.code != "M1")] * 744),
            read_hours=b"\xff" * 93,
            total_supply_wh=0,
            total_withdrawal_wh=0,
            timing=next(iter(Timing)),
            received_at=leap_day.march(1),
            received_from="reader",
        )


def test_a_meter_with_a_gap_shows_the_earlier_month_only_in_that_hour(traded):
    read_january()
    leap_day.correct_hour_0()
    run = leap_day.settle_finally(read=False)
    assert [records(traded.town, run, hour)[1]["detail"].partition("withdrawal ")[2] for hour in (0, 1)] == [
        "87.000 MWh; version 1 of February 2024",
        "49.000 MWh; version 1 of January 2024",
    ]


def test_a_substituted_reading_is_marked(traded):
    read_january()
    run = leap_day.settle_finally(read=False)
    unit, reading, *_ = records(traded.town, run)
    assert unit["substituted"]
    assert reading["substituted"]
    assert reading["detail"].endswith("withdrawal 49.000 MWh; version 1 of January 2024")
    line = run.statements.get(participant=traded.town).lines.get(item=Item.IMBALANCE_SURPLUS)
    assert "Partly substituted" in [str(step.value) for step in explanations.explain(line, leap_day.DAY, 10).steps]


def test_imbalance_costs_what_it_is_worse_than_the_clearing_price(settled):
    assert (
        get(settled.town, settled.run, "imbalance/").json()["results"][10]["cost"] == "3737.60"
    )  # 14.6 × (1236 − 980)
    assert get(settled.gas, settled.run, "imbalance/").json()["results"][10]["cost"] == "141.12"  # 4.8 × 980 × 3%


def test_a_leader_sees_each_members_share_and_a_member_its_own(settled):
    led = get(settled.town, settled.run, "group/").json()
    assert [row["member"] for row in led] == ["SHOP", "TOWN"]
    assert sum(Decimal(row["amount"]) for row in led) == Decimal("-18045.60")
    assert get(settled.shop, settled.run, "group/").json() == led[:1]
    assert get(settled.shop, settled.run, "group/SHOP/").json()["results"][10]["amount"] == "-12360.00"
    assert get(settled.shop, settled.run, "group/TOWN/").status_code == 404
    assert get(settled.gas, settled.run, "group/").json() == []


def test_the_workbook_and_the_pdf_hold_the_statement(settled):
    book = CalamineWorkbook.from_filelike(BytesIO(get(settled.gas, settled.run, "xlsx/").content))
    *lines, total = (row[-1] for row in book.get_sheet_by_name("lines").to_python()[1:])
    assert total == 2324610.20 == pytest.approx(sum(lines), abs=0.001)
    assert ["10:00", 9.8, 11760] in [row[3:] for row in book.get_sheet_by_name("hours").to_python()]
    text = text_of(get(settled.gas, settled.run, "pdf/").content)
    assert "Up-regulation (YAL)" in text
    assert "2,324,610.20 TL" in text


def test_the_workbook_and_the_pdf_come_in_the_readers_language(settled, client):
    client.force_login(world.user(settled.gas))
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "tr"
    address = f"/settlement/statements/{settled.run.statements.get(participant=settled.gas).pk}"
    book = CalamineWorkbook.from_filelike(BytesIO(client.get(f"{address}/xlsx/").content))
    assert book.get_sheet_by_name("kalemler").to_python()[-1] == ["Vergi hariç toplam", "", "", "", 2324610.20]
    text = text_of(client.get(f"{address}/pdf/").content)
    assert "Şubat 2024 uzlaştırma bildirimi" in text
    assert "2.324.610,20 TL" in text
