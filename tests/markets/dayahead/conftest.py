import pytest
from rest_framework.test import APIClient

from mms.core.actors import Role
from tests import world
from tests.markets.dayahead.trading import a_lot_per_lira, block, flat, submit


@pytest.fixture
def companies(market):
    return {code: world.participant(code) for code in ("GAS", "TOWN", "DAM")}


@pytest.fixture
def gas(companies):
    return world.actor(companies["GAS"])


@pytest.fixture
def town(companies):
    return world.actor(companies["TOWN"])


@pytest.fixture
def dam(companies):
    return world.actor(companies["DAM"])


@pytest.fixture
def operator(market):
    return world.actor(Role.MARKET_OPERATOR)


@pytest.fixture
def pencil_day(gas, town, dam):
    """TOWN buys 1,000 lots from GAS at 1,000 TL. DAM's block at 900 TL must then be accepted, and brings hours 8 to 10
    down to 800 TL: it loses 100 TL on each of its 60 MWh."""
    return [*submit(gas, *a_lot_per_lira()), *submit(town, *flat(1000)), *submit(dam, block())]


@pytest.fixture
def caller(companies):
    def client_of(who):
        client = APIClient()
        client.force_authenticate(world.user(companies.get(who, who)))
        return client

    return client_of
