import pytest

from markets.bilateral import operations
from markets.bilateral.queries import confirmed_contracts
from mms.core import calendar
from tests import world


@pytest.fixture
def sides(market):
    """The seller GAS, the buyer TOWN, and WIND, which has nothing to do with them."""
    return [world.actor(world.participant(code)) for code in ("GAS", "TOWN", "WIND")]


def notify(actor, lots, **more):
    """Notify a flat day from GAS to TOWN, and return the notification's number if one was made."""
    terms = {"seller": "GAS", "buyer": "TOWN", "first_day": world.DAY, "volumes_lots": [lots] * 24, **more}
    return next(iter(operations.notify(actor=actor, **terms).notification_ids), None)


def in_force():
    """The first hour's lots of each confirmed contract, by day."""
    everything = confirmed_contracts(first=calendar.EARLIEST_DAY, end=calendar.LATEST_DAY)
    return {contract.day: contract.volumes_lots[0] for contract in everything}
