import pytest

from markets.intraday import operations
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Side
from mms.core import clock
from tests import world

NOON = Contract(world.DAY, 12)


@pytest.fixture
def traders(market):
    """Three traders, an hour after the day's contracts have opened."""
    clock.move_to(world.at(world.EVE, 19))
    return [world.actor(world.participant(code)) for code in ("GAS", "TOWN", "WIND")]


def place(actor, lots, price_kurus, contract=NOON, **more):
    """Positive lots buy, negative lots sell."""
    side = Side.BUY if lots > 0 else Side.SELL
    return operations.place(
        actor=actor, contract=contract, side=side, price_kurus=price_kurus, volume_lots=abs(lots), **more
    )
