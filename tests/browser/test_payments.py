from mms.core import clock
from mms.core.actors import Role
from settlement.payments.operations.payouts import list_payouts
from tests import world
from tests.settlement.payments.books import FRIDAY, THURSDAY, item, receive


def test_each_role_sees_what_is_due(visit, market):
    gas, shop = world.participant("GAS"), world.participant("SHOP")
    item(shop, "AV20240131-SHOP", 1_234_567_890), item(shop, "AV20240201-SHOP", 987_654_321, FRIDAY)
    item(gas, "AV20240131-GAS", -1_234_567_890), item(shop, "AV20240130-SHOP", -4_500_000, FRIDAY)
    clock.move_to(world.at(THURSDAY, 16))
    receive("2024020100017", 1_000_000_000, "AV20240131-SHOP"), receive("2024020100018", 7_500_000, "Şubat")
    list_payouts(actor=world.actor(Role.MARKET_OPERATOR))
    for who, address, text in (
        (shop, "/payments/", "2,345,678.90"),
        (shop, "/payments/statement/", "12,177,222.11"),
        (Role.MARKET_OPERATOR, "/payments/exposures/", "12,222,222.11"),
        (Role.MARKET_OPERATOR, "/payments/receipts/", "Assign an unidentified receipt"),
        (Role.BANK, "/", "Payouts to make and confirm: 1"),
        (Role.BANK, "/payments/payouts/", "12,345,678.90"),
        (Role.BANK, "/payments/receipts/", "Bank statement"),
        (Role.BANK, "/payments/due/", "Overdue"),
    ):
        assert text in visit(world.user(who), address).inner_text("main")
