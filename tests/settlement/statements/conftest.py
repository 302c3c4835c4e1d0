import pytest
from django.core.cache import cache

from mms.core import clock
from tests import world
from tests.settlement.statements import leap_day


@pytest.fixture
def frozen(db):
    cache.clear()
    with clock.frozen(world.MORNING):
        yield


@pytest.fixture
def traded(frozen):
    return leap_day.trade()


@pytest.fixture
def settled(traded):
    traded.run = leap_day.settle_finally()
    return traded
