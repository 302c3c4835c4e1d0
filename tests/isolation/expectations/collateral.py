from mms.core import clock
from registration.queries import register
from settlement.collateral import operations
from settlement.collateral.models import Calculation
from settlement.collateral.queries.held import terms_of
from settlement.collateral.rules.assets import Asset
from settlement.collateral.rules.requirements import Purchase, Requirement
from tests.isolation.expecting import BANK, MARKET, OWNER, PARTICIPANTS, pages, reads, writes
from tests.isolation.scene import ORDERING

KEEPERS = MARKET | BANK


def lodge(scene):
    scene.lodging = operations.lodge(
        actor=scene.market, participant="GAS", asset=Asset.CASH_TRY, amount_cents=765_432_109
    ).pk
    scene.secret("7654321.09", OWNER | KEEPERS)
    today = clock.today()
    scene.requirement = Calculation.objects.create(
        participant=register.participant("GAS"),
        day=today,
        total_kurus=654_321_987,
        cash_floor_kurus=0,
        terms=terms_of(Requirement(today, purchases=(Purchase(today, 654_321_987),))),
        calculated_at=clock.now(),
    ).pk
    scene.secret("6543219.87", OWNER | KEEPERS)


STEPS = [(ORDERING, lodge)]
EXPECTED = [
    *pages(PARTICIPANTS | KEEPERS, "/collateral/ /collateral/movements/ /collateral/requirements/ /collateral/rates/"),
    *pages(PARTICIPANTS | KEEPERS, "/collateral/requirements/?month={month}"),
    *pages(OWNER | KEEPERS, "/collateral/cover/GAS/"),
    *pages(OWNER | MARKET, "/collateral/requirements/{requirement}/"),
    *reads(PARTICIPANTS | KEEPERS, "collateral/cover/ collateral/holdings/ collateral/lodgings/"),
    *reads(PARTICIPANTS | KEEPERS, "collateral/requirements/ collateral/calls/ collateral/rates/"),
    *reads(PARTICIPANTS | MARKET, "collateral/increase-rates/"),
    *reads(OWNER | MARKET, "collateral/requirements/{requirement}/"),
    *writes(KEEPERS, "collateral/lodgings/import/ collateral/lodgings/{lodging}/reverse/"),
    *writes(PARTICIPANTS, "collateral/withdrawals/"),
    *writes(MARKET, "collateral/rates/", rate="usd", value="30", source="A bulletin"),
    *writes(MARKET, "collateral/increase-rates/", participant="GAS", rate="2", reason="Risk"),
]
