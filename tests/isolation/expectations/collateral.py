from settlement.collateral import operations
from settlement.collateral.rules.assets import Asset
from tests.isolation.expecting import MARKET, OWNER, PARTICIPANTS, pages, reads, writes
from tests.isolation.scene import ORDERING


def lodge(scene):
    scene.lodging = operations.lodge(
        actor=scene.market, participant="GAS", asset=Asset.CASH_TRY, amount_cents=765_432_109
    ).pk
    scene.secret("7654321.09", OWNER | MARKET)


STEPS = [(ORDERING, lodge)]
EXPECTED = [
    *pages(PARTICIPANTS | MARKET, "/collateral/"),
    *reads(PARTICIPANTS | MARKET, "collateral/holdings/ collateral/lodgings/"),
    *writes(MARKET, "collateral/lodgings/import/ collateral/lodgings/{lodging}/reverse/"),
]
