import pytest
from django.db import connection

from mms.core import audit, clock
from mms.core.actors import Role
from tests import world


@pytest.fixture
def operator(market):
    audit.record(world.actor(world.participant("A")), "dayahead.submit", "IŞIK-GES/1", reason="Şalt\narızası")
    clock.move_to(world.at(world.DAY, 0))
    audit.record(world.actor(world.participant("B")), "billing.pay", "MMS2024000000007")
    return world.user(Role.MARKET_OPERATOR)


@pytest.mark.parametrize(
    ("query", "users"),
    [
        ("text=ışık ges", "a"),
        ("text=SALT", "a"),
        ("text=arıza", "a"),
        ("text=mms2024", "b"),
        ("text=ges mms", ""),
        ("text=':*!(", ""),
        ("user=b", "b"),
        ("participant=A", "a"),
        ("action=dayahead.", "a"),
        ("since=2024-02-01T00:00", "b"),
    ],
)
def test_the_log_is_searched(operator, client, query, users):
    client.force_login(operator)
    assert "".join(row["user"] for row in client.get(f"/api/v1/audit/?{query}").json()["results"]) == users


def test_the_page_searches_whole_days_and_points_at_a_wrong_one(operator, client):
    client.force_login(operator)
    page = client.get("/audit/?last_day=2024-01-31").text
    assert ("dayahead.submit" in page, "billing.pay" in page) == (True, False)
    assert 'aria-invalid="true"' in client.get("/audit/?last_day=9999-12-31").text


def test_a_search_stays_within_what_one_may_read(operator):
    assert not audit.search(actor=world.actor(Role.SYSTEM_OPERATOR), participant="A").exists()


def test_words_are_found_through_their_index(operator):
    connection.cursor().execute("SET LOCAL enable_seqscan = off; SET LOCAL enable_indexscan = off")
    assert "audit_by_words" in audit.search(actor=operator.actor, text="ges").order_by().explain()
