"""What holds for every endpoint: idempotency keys, rate limits, totals and the error format."""

from functools import partial

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from mms.core import clock, tasks, tokens
from mms.core.actors import Role
from mms.core.api import idempotency, windows
from mms.core.models import EmergencyContact, KeptAnswer
from registration.queries import meters
from tests import world
from tests.concurrency.racing import together
from tests.core.web.showcase import PRICES

CONTACTS, ME = "/api/v1/emergency-contacts/", "/api/v1/me/"
DESK = {"name": "Desk", "phone": "0312 000 00 00"}


def robot(user):
    token = tokens.create(actor=user.actor, name="robot", scopes=tokens.writing_scopes(user.actor), days=1)
    return Client(headers={"Authorization": f"Token {token}"})


def add(client, key="k1", **changes):
    return client.post(CONTACTS, DESK | changes, "application/json", headers={"Idempotency-Key": key})


def test_a_repeated_write_gets_the_first_answer_and_takes_effect_once(client, trader):
    first, second = add(client), add(client)
    assert (first.status_code, second.status_code, second.json()) == (201, 201, first.json())
    assert (first.get("Idempotent-Replayed"), second["Idempotent-Replayed"]) == (None, "true")
    assert EmergencyContact.objects.count() == 1
    add(client, "k3", name="Night desk")  # The last contact cannot be removed.
    address = f"{CONTACTS}{first.json()['id']}/"
    assert [client.delete(address, headers={"Idempotency-Key": "k2"}).status_code for _ in range(2)] == [204, 204]


def test_a_key_is_for_one_request_of_one_user(client, trader):
    add(client)
    other = add(client, name="Other")
    assert (other.status_code, other.json()["error"]) == (409, "conflict")
    assert add(robot(world.user(world.participant("TOWN"))), name="Other").status_code == 201


@pytest.mark.urls("tests.core.web.showcase")
def test_a_key_tells_files_apart_by_their_content(client, trader):
    def send(price):
        header = ";".join(column.name for column in PRICES.layout.columns)
        file = SimpleUploadedFile("p.csv", f"{header}\n1;{price}\n".encode())
        return client.post("/api/v1/showcase/file/", {"file": file}, headers={"Idempotency-Key": "k"})

    answers = [send(5), send(5), send(6)]
    assert [answer.status_code for answer in answers] == [200, 200, 409], answers[0].text


def test_a_refused_write_leaves_its_key_free(client, trader):
    assert [add(client, name="").status_code, add(client).status_code] == [400, 201]


def test_a_write_is_undone_if_its_answer_cannot_be_kept(client, trader, monkeypatch):
    monkeypatch.setattr(KeptAnswer, "save", lambda self: 1 / 0)
    client.raise_request_exception = False
    assert add(client).json()["error"] == "internal_server_error"
    assert not EmergencyContact.objects.exists()


@pytest.mark.parametrize("key", ["", "a b", "ş", "k" * 256])
def test_a_malformed_key_is_refused(client, trader, key):
    assert add(client, key).json()["problems"][0]["place"] == {"header": "Idempotency-Key"}


def test_a_key_expires_after_a_day(client, trader, monkeypatch):
    add(client), add(client, "k2")
    tomorrow = clock.real_now() + idempotency.LIFETIME
    monkeypatch.setattr(clock, "real_now", lambda: tomorrow)
    assert add(client, name="Other").status_code == 201
    tasks.forget_answers()
    assert [kept.key for kept in KeptAnswer.objects.all()] == ["k1"]


def test_each_token_has_its_own_rate_limit(trader, settings):
    settings.API_RATE_LIMIT = 2
    busy = robot(trader)
    answers = [busy.get(ME) for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert answers[2].json()["error"] == "too_many_requests"
    assert 1 <= int(answers[2]["Retry-After"]) <= 61
    assert robot(trader).get(ME).status_code == 200


def test_callers_without_a_valid_token_are_limited_by_address(market, settings):
    settings.API_ANONYMOUS_RATE_LIMIT = 2
    callers = [Client(), Client(headers={"Authorization": "Token wrong"}), Client(), Client(REMOTE_ADDR="127.0.0.2")]
    assert [caller.get(ME).status_code for caller in callers] == [401, 401, 429, 401]


def test_nobody_is_limited_while_redis_is_down(client, trader, settings, tmp_path):
    settings.API_RATE_LIMIT, settings.REDIS_URL = 1, f"unix://{tmp_path}/gone"
    assert [client.get(ME).status_code for _ in range(3)] == [200] * 3


@pytest.mark.parametrize(
    ("method", "address", "status", "error"),
    [
        ("POST", "/api/v1/nothing/", 404, "not_found"),
        ("POST", CONTACTS.rstrip("/"), 404, "not_found"),
        ("OPTIONS", ME, 405, "method_not_allowed"),
        ("PUT", "/api/v1/schema/", 405, "method_not_allowed"),
        ("POST", CONTACTS, 415, "unsupported_media_type"),
    ],
)
def test_every_error_has_the_one_format(client, trader, method, address, status, error):
    answer = client.generic(method, address, "text", "text/plain", headers={"Accept": "application/pdf"})
    assert (answer.status_code, answer.json()["error"]) == (status, error)
    assert answer.json()["problems"][0].keys() == {"message", "rule", "place"}


@pytest.mark.parametrize(("megabytes", "status"), [(19, 201), (21, 400)])
def test_a_body_may_have_20_megabytes(client, trader, megabytes, status):
    body = '{"name": "Desk", "phone": "0312 000 00 00"}' + " " * megabytes * 2**20
    assert client.post(CONTACTS, body, "application/json").status_code == status


def test_the_list_of_meters_states_its_total_or_says_that_it_is_an_estimate(trader, monkeypatch):
    plant = world.unit("GAS1", trader.participant)
    for code in ("M1", "M2", "M3", "X1"):
        world.meter(code, plant)
    monkeypatch.setattr(meters, "WINDOW", 3)
    for client in (robot(trader), robot(world.user(Role.MARKET_OPERATOR))):
        first = client.get("/api/v1/register/meters/").json()
        last, found = client.get(first["next"]).json(), client.get("/api/v1/register/meters/?search=m").json()
        totals = [(page["count"], page["count_is_estimate"], len(page["results"])) for page in (first, last, found)]
        assert totals == [(4, False, 3), (4, False, 1), (3, False, 3)]
        assert last["next"] is found["next"] is None
    monkeypatch.setattr(windows, "_COUNTED_UP_TO", 2)
    assert client.get("/api/v1/register/meters/").json()["count_is_estimate"]


def test_repeats_at_the_same_moment_take_effect_once(transactional_db):
    with clock.frozen(world.MORNING):
        world.open_market()
        user = world.user(world.participant("GAS"))
        answers = together(*(partial(add, robot(user)) for _ in range(4)))
    assert [answer.json()["id"] for answer in answers] == [EmergencyContact.objects.get().pk] * 4
