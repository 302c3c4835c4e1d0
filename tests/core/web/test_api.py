import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from mms.core import tokens
from mms.core.actors import Role
from mms.core.errors import NotFound, Refusal
from tests import world
from tests.core.web.showcase import stored
from tests.pages import submit

pytestmark = [pytest.mark.urls("tests.core.web.showcase"), pytest.mark.usefixtures("trader")]
URL = "/api/v1/showcase/"


def post(client, body):
    return client.post(URL, body, content_type="application/json")


def me(token):
    return Client().get("/api/v1/me/", headers={"Authorization": f"Token {token}"})


def test_a_token_from_the_page_acts_as_its_user_until_it_is_revoked(client):
    token = re.search(r'class="secret"[^>]*>(\w+)', submit(client, "/tokens/", "Create a token", name="robot").text)[1]
    assert me(token).json() == {
        "user": "gas",
        "role": "participant",
        "participant": "GAS",
        "duties": [],
        "market_time": "2024-01-31T09:00:00+03:00",
    }
    assert token not in client.get("/tokens/").text
    submit(client, "/tokens/", "Revoke")
    assert me(token).status_code == 401


def test_a_token_dies_with_its_user_and_nobody_else_can_revoke_it(trader):
    token = tokens.create(actor=trader.actor, name="robot", scopes=[], days=1)
    with pytest.raises(NotFound):
        tokens.revoke(actor=world.actor(Role.MARKET_OPERATOR), key=tokens.mine(actor=trader.actor).get().token_key)
    trader.is_active = False
    trader.save()
    assert me(token).status_code == 401


@pytest.mark.parametrize("days", [0, 367])
def test_a_token_lasts_at_most_a_year(trader, days):
    with pytest.raises(Refusal, match="1 to 366 days"):
        tokens.create(actor=trader.actor, name="robot", scopes=[], days=days)


@pytest.mark.parametrize("token", ["", "wrong", "a b", "\xff\xfe", "a\0b"])
def test_a_malformed_token_is_not_authenticated(token):
    response = me(token)
    assert (response.status_code, response.json()["error"]) == (401, "not_authenticated")


def test_decimal_strings_become_exact_units_and_come_back(client):
    response = post(client, {"price": "0.07", "points": [{"energy": 1.1}], "at": "2024-02-01T06:00:00Z"})
    assert response.status_code == 201
    assert response.json() == {"price": "0.07", "points": [{"energy": "1.100000"}], "at": "2024-02-01T09:00:00+03:00"}
    assert stored() == ["[7]"]


def test_a_refusal_names_the_rule_and_the_callers_field_and_stores_nothing(client):
    assert post(client, {"price": "2700.01"}).json() == {
        "error": "refused",
        "problems": [{"message": "The price is above the cap.", "rule": "DAP 5", "place": {"field": "price"}}],
    }
    assert stored() == []


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({}, "price"),
        *(({"price": price}, "price") for price in ("1.001", "9" * 20, "NaN", "1,5", True, None, [1])),
        ({"price": "1", "prise": "2"}, "prise"),
        ({"price": "1", "day": "9999-12-31"}, "day"),
        ({"price": "1", "at": "9999-12-31T23:59:59-12:00"}, "at"),
        ({"price": "1", "points": [{"energy": "1"}, {"energy": "x"}]}, "points[1].energy"),
    ],
)
def test_a_bad_value_is_refused_at_its_field(client, body, field):
    response = post(client, body)
    assert response.status_code == 400
    assert [problem["place"] for problem in response.json()["problems"]] == [{"field": field}]


@pytest.mark.parametrize(
    "body", [b"{", b"[]", b"null", b"\xff", b"[" * 100_000, b'{"\\ud800": 1}', b"9" * 5000], ids=len
)
def test_a_body_that_is_no_object_is_refused(client, body):
    response = post(client, body)
    assert (response.status_code, response.json()["error"]) == (400, "refused")


def test_a_page_states_the_total(client):
    page = client.get(URL, {"limit": 2, "offset": 27}).json()
    assert (page["count"], page["results"]) == (30, [{"price": "28014.00"}, {"price": "29014.50"}])
    assert client.get(page["next"]).json()["next"] is None


@pytest.mark.parametrize("query", [{"limit": 0}, {"limit": 1001}, {"offset": "9" * 30}, {"offset": "x"}, {"dya": "1"}])
def test_wrong_paging_and_unknown_parameters_are_refused(client, query):
    assert client.get(URL, query).status_code == 400


def test_other_failures_have_the_same_format(client):
    assert client.get("/api/v1/nothing/").json()["error"] == "not_found"
    assert client.delete(URL).json()["error"] == "method_not_allowed"


@pytest.mark.parametrize(("preview", "kept"), [("true", []), ("false", ["[1050]"])])
def test_a_file_is_stored_unless_it_is_a_preview(client, preview, kept):
    response = client.post(
        f"{URL}file/", {"file": SimpleUploadedFile("p.csv", b"hour,price\n0,10.50\n"), "preview": preview}
    )
    assert response.json() == {"stored": bool(kept), "rows": 1, "summary": "Prices stored: 1."}
    assert stored() == kept
