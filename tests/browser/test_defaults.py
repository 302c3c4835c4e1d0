from mms.core.actors import Role
from settlement.defaults.models import Default
from tests import world
from tests.settlement.defaults import debts
from tests.settlement.defaults.debts import feb


def test_a_default_and_its_interest_are_explained(visit, market):
    gas = world.participant("GAS")
    debts.enter_rate()
    debts.lodge(gas, 3_000_000)
    debts.owe(gas, 10_000_000)
    debts.review(feb(1, 15, 5))
    debts.review(feb(9, 11, 5))
    debts.invoice_interest(debts.FEBRUARY)
    operator = world.user(Role.MARKET_OPERATOR)
    assert "Shared out: 70,000.00 TL" in visit(operator, f"/defaults/{Default.objects.get().pk}/").content()
    assert "70,000.00 TL × 3% × 29/30" in visit(world.user(gas), "/default-interest/").content()
