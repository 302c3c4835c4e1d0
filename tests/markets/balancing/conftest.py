import pytest

from tests.markets.balancing import plants


@pytest.fixture
def cast(market):
    """Registered units and final prices, at 15:00 on the eve."""
    return plants.register()


@pytest.fixture
def running(cast):
    """Schedules and offers are in, and it is 10:00 on the delivery day."""
    plants.submit_all(cast)
    return cast
