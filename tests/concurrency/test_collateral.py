"""The race for a surplus of collateral. It is also shown to go wrong with the lock off."""

from functools import partial

from mms.core import clock
from mms.core.actors import TIMETABLE, Role
from settlement.collateral import operations, queries
from settlement.collateral.operations import _movements
from settlement.collateral.rules.assets import Asset
from tests import world
from tests.concurrency.racing import meet_before, together


def test_two_withdrawals_cannot_take_the_same_collateral(transactional_db, monkeypatch, locked):
    with clock.frozen(world.at(world.EVE, 15)):
        town, cash = world.participant("TOWN", licence="retail"), Asset.CASH_TRY
        operator = world.actor(Role.MARKET_OPERATOR)
        operations.lodge(actor=operator, participant="TOWN", asset=cash, amount_cents=250_000_00)
        operations.calculate_day(actor=TIMETABLE, day=world.DAY)
        meet_before(monkeypatch, _movements, "record", locked)
        withdraw = partial(operations.withdraw, actor=world.actor(town), asset=cash, amount_cents=50_000_00)
        together(withdraw, withdraw)
        assert queries.cover(town.pk).cash_kurus == (200_000_00 if locked else 150_000_00)
