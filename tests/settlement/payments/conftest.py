import pytest

from mms.core import clock
from mms.core.actors import Role
from tests import world
from tests.settlement.payments.books import THURSDAY


@pytest.fixture
def operator(market):
    clock.move_to(world.at(THURSDAY, 10))
    return world.actor(Role.MARKET_OPERATOR)


@pytest.fixture
def gas(operator):
    return world.participant("GAS")


@pytest.fixture
def shop(operator):
    return world.participant("SHOP")
