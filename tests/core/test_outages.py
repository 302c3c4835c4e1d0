import pytest
from django import db
from django.test import override_settings

from mms.core import outages
from mms.settings import connections
from settlement.metering.queries import _sharing


@pytest.mark.parametrize(("code", "is_outage"), [("57P01", True), ("53300", True), ("40P01", False), ("57014", False)])
def test_a_server_that_stops_is_an_outage_and_a_deadlock_is_not(market, code, is_outage):
    with pytest.raises(db.OperationalError) as raised, db.transaction.atomic(), db.connection.cursor() as cursor:
        cursor.execute(f"DO $$ BEGIN RAISE SQLSTATE '{code}'; END $$")
    assert outages.is_outage(raised.value) is is_outage


def test_a_settlement_does_each_job_once_although_redis_goes_away_meanwhile(market, tmp_path, monkeypatch):
    monkeypatch.setattr(_sharing, "invite", lambda task, token, count: None)
    results = _sharing.results([1, 2, 3], lambda job: 10 * job, task="")
    assert next(results) == 10
    with override_settings(CACHES={"default": connections.cache(f"unix://{tmp_path}/gone")}):
        assert list(results) == [20, 30]


def test_postgresql_gives_up_on_a_silent_client(market):
    """Over a Unix socket the values read as 0, so this asks only that the session has set them."""
    with db.connection.cursor() as cursor:
        cursor.execute("SELECT name FROM pg_settings WHERE source = 'session' AND name LIKE 'tcp%'")
        assert len(cursor.fetchall()) == 4
    assert db.connection.connection.info.get_parameters()["keepalives_idle"] == "15"
