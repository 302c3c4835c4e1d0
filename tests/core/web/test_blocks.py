import re
from datetime import time
from decimal import Decimal

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import translation

from mms.core import clock, web
from mms.core.models import Run
from mms.core.web import display, fields
from tests import world
from tests.core.web.showcase import stored
from tests.pages import submit

pytestmark = [pytest.mark.urls("tests.core.web.showcase"), pytest.mark.usefixtures("trader")]
PAGE = "/everything/"


def export(client, table, **state):
    query = {f"{table}.{key.lstrip('_')}": value for key, value in state.items()}
    return client.get(PAGE, {"_block": table, "_format": "csv", **query}).text.splitlines()


@pytest.fixture
def runs():
    rows = [("alpha", "done", 3), ("beta", "failed", 10), ("alphabet", "done", 2)]
    return [
        Run.objects.create(event=event, status=status, attempts=attempts, day=world.DAY, due_at=world.MORNING)
        for event, status, attempts in rows
    ]


def test_a_form_hands_its_operation_kurus(client):
    assert "Sent." in submit(client, PAGE, "Send", price_kurus="1.250,50", note=" hi ").text
    assert stored() == ["[125050, 'hi']"]


def test_a_refused_form_keeps_what_was_typed_names_the_rule_and_stores_nothing(client):
    response = submit(client, PAGE, "Send", price_kurus="2700.01", note='"><b>')
    assert response.status_code == 400
    assert 'id="order-form-price_kurus_error">The price is above the cap (DAP 5).' in response.text
    assert 'value="&quot;&gt;&lt;b&gt;"' in response.text
    assert stored() == []


def test_a_refused_action_says_why_and_stores_nothing(client):
    assert "The price is above the cap (DAP 5)." in submit(client, PAGE, "Overbid").text
    assert stored() == []


def test_a_post_for_a_block_that_is_gone_says_that_nothing_was_done(client):
    assert "Nothing was done" in client.post(PAGE, {"_block": "withdraw-action"}, follow=True).text


def test_a_nul_character_is_refused(client):
    assert submit(client, PAGE, "Send", price_kurus="1", note="a\0").status_code == 400
    assert client.get(PAGE, {"runs-table.q": "a\0"}).status_code == 400
    assert client.get("/rulebook/a%00/").status_code == 400


def test_a_drop_down_takes_only_its_choices(client):
    assert '<option value="TR2" selected>' in client.get(PAGE, {"zone": "TR2"}).text
    assert client.get(PAGE, {"zone": "XX"}).status_code == 404


def test_a_page_must_declare_its_roles():
    with pytest.raises(ImproperlyConfigured):
        web.route("x/", type("Careless", (web.Page,), {}), "x")


def test_a_form_opened_before_midnight_is_about_the_same_day_after_it(client):
    assert 'action="/offers/?day=2024-02-01"' in client.get("/offers/").text


def test_fields_give_values_in_the_operations_units():
    assert fields.Energy("").clean("1,5") == 1_500_000
    assert fields.Volume("").clean("1.5") == 15
    assert fields.Time("").clean("9:30") == time(9, 30)
    assert fields.Instant("").clean("2024-02-01T09:30") == world.at(world.DAY, 9, 30)
    assert fields.Choice("", {True: "Yes", False: "No"}).clean("False") is False
    assert fields.Choices("", {1: "a", 2: "b"}).clean(["2"]) == [2]
    assert fields.Whole("").clean("0") == 0
    assert fields.Lira("", required=False).clean(" ") is None


def test_an_export_holds_every_row_that_the_filter_leaves_in_order_and_formulas_stay_text(client):
    lines = export(client, "trades-table", _1="sell", sort="-2")
    assert lines[:3] == ["Who,Side,Amount (TL)", "'=Ankara,Sell,30015.00", "İzmir,Sell,27013.50"]
    assert len(lines) == 11


def test_a_total_is_of_all_pages(client):
    assert "465,232.50" in client.get(PAGE).text  # 1,000.50 TL × (1 + 2 + … + 30)


def test_a_turkish_reader_sees_turkish_numbers(client):
    with translation.override("en"):
        assert "465.232,50" in client.get(PAGE, headers={"Accept-Language": "tr"}).text


@pytest.mark.parametrize(("page", "rows"), [("2", "11–20"), ("9" * 30, "21–30"), ("-1", "1–10"), ("x", "1–10")])
def test_a_page_number_out_of_range_gives_the_nearest_page(client, page, rows):
    fragment = client.get(PAGE, {"_block": "trades-table", "trades-table.page": page}).text
    assert f"Rows {rows} of 30" in fragment
    assert "<html" not in fragment


def test_a_queryset_is_sorted_searched_and_filtered(client, runs):
    def events(**state):
        return [line.split(",")[0] for line in export(client, "runs-table", **state)[1:]]

    assert events(sort="2") == ["alphabet", "alpha", "beta"]
    assert events(q="BET") == ["beta", "alphabet"]
    assert events(q="bet", _1="done") == ["alphabet"]
    assert events(sort="3", _1="nonsense") == ["alpha", "beta", "alphabet"]


def test_a_row_action_reaches_only_rows_that_offer_it(client, runs):
    submit(client, PAGE, "Cancel")
    submit(client, PAGE, "Note", _row=f"note-action:{runs[1].pk}")
    for button, row in [("Cancel", "cancel-action:1"), ("Note", "note-action:x"), ("Note", "note-action:" + "9" * 30)]:
        assert "Nothing was done" in submit(client, PAGE, button, _row=row).text
    assert stored() == ["3", "beta"]


def test_a_grid_marks_each_cell_that_is_no_number_and_calls_nothing(client):
    html = submit(client, "/offers/", "Submit", **{"3-m1": "1.5", "4-p2": "<x>", "5-p1": "7"}).text
    assert re.findall(r'name="([^"]+)"[^>]*aria-invalid', html) == ["3-m1", "4-p2"]
    assert 'value="&lt;x&gt;"' in html
    assert stored() == []


@pytest.mark.parametrize(("day", "hours"), [("2015-03-29", 23), ("2015-11-08", 25)])
def test_a_grid_has_a_row_for_each_hour_of_its_day(client, day, hours):
    assert client.get("/offers/", {"day": day}).text.count('-m1"') == hours


def test_copying_another_day_fills_the_grid_and_stores_nothing(client):
    assert 'value="777.00"' in submit(client, "/offers/?day=2024-02-01", "Copy").text
    assert "nothing to copy from 2024-01-05" in submit(client, "/offers/", "Copy", copy="2024-01-05").text
    assert stored() == []


def test_an_upload_with_one_bad_row_names_it_and_stores_none(client):
    file = SimpleUploadedFile("p.csv", b"hour,price\n0,10.00\n1,9999.00\n")
    response = client.post(PAGE, {"_block": "prices-upload", "file": file})
    assert "p.csv, row 3, column price: The price is above the cap (DAP 5)." in response.text
    assert stored() == []


@pytest.mark.parametrize("form", ["csv", "csv-tr", "xlsx"])
def test_an_uploads_template_can_be_uploaded(client, form):
    template = client.get(PAGE, {"_block": "prices-upload", "_format": form}).content
    client.post(PAGE, {"_block": "prices-upload", "file": SimpleUploadedFile("prices", template)})
    assert stored() == ["[125050]"]


def test_a_chart_leaves_a_gap_for_a_missing_value():
    chart = web.Chart("", [web.Series("", [0, 10, None, 5], "step")], labels="abcd", unit="")
    (path,) = chart.context(None)["paths"]
    assert path["path"] == "M0.000,100.00h25.000L25.000,0.00h25.000M75.000,50.00h25.000"


def test_the_frame_counts_down_to_the_next_gate(client):
    assert 'data-countdown="2024-01-31T09:30:00+00:00"' in client.get("/status/").text
    clock.move_to(world.at(world.EVE, 12, 31))
    assert 'data-countdown="2024-01-31T09:30:00+00:00"' not in client.get("/status/").text


@pytest.mark.parametrize("typed", ["ışık", "IŞIK", "isik", "Işık"])
def test_a_search_in_the_database_ignores_case_and_turkish_letters(client, runs, typed):
    Run.objects.create(event="Örnek IŞIK 100%", day=world.DAY, due_at=world.MORNING)
    assert [line.split(",")[0] for line in export(client, "runs-table", q=typed)] == ["Event", "Örnek IŞIK 100%"]
    assert len(export(client, "runs-table", q="%")) == 2


def test_a_columns_decimal_marks_stand_one_above_the_other():
    column = [Decimal("1.5"), web.Link(Decimal("20"), "/x/"), None, Decimal("0.125"), "text"]
    assert list(map(display.plain, display.aligned(column))) == ["1.500", "20.000", "", "0.125", "text"]


def test_the_database_sorts_turkish_letters_beside_their_plain_ones(client):
    for event in ("Zeytin", "İzmir", "Çelik", "dere"):
        Run.objects.create(event=event, day=world.DAY, due_at=world.MORNING)
    lines = export(client, "runs-table", sort="0")
    assert [line.split(",")[0] for line in lines[1:]] == ["Çelik", "dere", "İzmir", "Zeytin"]
