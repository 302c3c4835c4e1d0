"""A page reads the rulebook and the clock once, and an operation never gets what a page has read."""

from datetime import date, timedelta

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from mms.core import clock, reading, rulebook
from mms.core.actors import Role
from mms.core.models import Market, RuleEntry
from mms.core.rules.parameters import PRICE_CAP
from tests import world

MARCH = date(2024, 3, 1)


def cap():
    return rulebook.on(MARCH)[PRICE_CAP]


def raise_the_cap():
    RuleEntry.objects.create(key=PRICE_CAP.key, first_day=MARCH, value="290000", source="Board", entered_at=clock.now())


def test_a_transaction_within_a_page_sees_the_rule_of_the_moment(market):
    with reading.request("GET"):
        assert cap() == 270_000
        raise_the_cap()
        assert cap() == 270_000
        with transaction.atomic():
            assert cap() == 290_000
        assert cap() == 290_000


@pytest.mark.parametrize("method", ["POST", "PUT", "DELETE"])
def test_a_write_remembers_nothing(market, method):
    with reading.request(method):
        assert cap() == 270_000
        raise_the_cap()
        assert cap() == 290_000


def test_nothing_is_remembered_from_one_request_to_the_next(market):
    with reading.request("GET"):
        assert cap() == 270_000
    raise_the_cap()
    with reading.request("GET"):
        assert cap() == 290_000


@pytest.mark.parametrize("role", [Role.PARTICIPANT, Role.MARKET_OPERATOR])
def test_the_home_page_reads_the_rulebook_and_a_sandboxs_clock_once(db, client, role):
    with clock.frozen(world.MORNING):
        world.open_market()
        client.force_login(world.user(world.participant("GAS") if role is Role.PARTICIPANT else role))
    Market.objects.update(clock_offset=world.MORNING + timedelta(minutes=1) - clock.real_now())
    with CaptureQueriesContext(connection) as queries:
        assert client.get("/").status_code == 200
    asked = [query["sql"] for query in queries]
    assert sum("core_ruleentry" in sql for sql in asked) == 1
    assert sum(sql.startswith('SELECT "core_market"."clock_offset"') for sql in asked) == 1
