import pytest

from mms.core.actors import Role
from settlement.statements.rules.items import Item
from tests import world
from tests.settlement.billing.months import FEBRUARY, publish


@pytest.fixture
def operator(market):
    return world.actor(Role.MARKET_OPERATOR)


@pytest.fixture
def companies(market):
    """GAS sells 1,000.00 TL to SHOP, buys 200.03 TL back in imbalance, and each pays a fee."""
    gas, shop = world.participant("GAS"), world.participant("SHOP")
    publish(
        FEBRUARY,
        {
            gas: {Item.DAY_AHEAD_SALES: 100_000, Item.IMBALANCE_DEFICIT: -20_003, Item.FEE_DAY_AHEAD: -1_000},
            shop: {Item.DAY_AHEAD_PURCHASES: -100_000, Item.IMBALANCE_SURPLUS: 20_003, Item.FEE_DAY_AHEAD: -500},
        },
    )
    return gas, shop
