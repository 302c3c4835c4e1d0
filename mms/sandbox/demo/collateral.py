"""The invented companies' collateral, with example rates and one open call."""

from mms.core.actors import Actor
from mms.core.quantities import FACTOR_ONE, KURUS_PER_LIRA
from mms.core.text import msg
from mms.sandbox.demo import cast
from mms.sandbox.demo.wording import example_source, typed
from registration.queries import register
from settlement.collateral import operations
from settlement.collateral.rules.assets import Asset, Rate

CALLED = "SANAYI"
RATES_IN_HUNDREDTHS = {
    Rate.USD: 4000,
    Rate.EUR: 4500,
    Rate.BOND: 92,
    Rate.CASH_USD_COEFFICIENT: 95,
    Rate.CASH_EUR_COEFFICIENT: 95,
    Rate.LETTER_USD_COEFFICIENT: 90,
    Rate.LETTER_EUR_COEFFICIENT: 90,
    Rate.BOND_COEFFICIENT: 85,
}
BASE_LIRA = 500_000_000
LIRA_PER_CONSUMED_MW = 2_000_000
"""Enough to buy at the cap all through the longest holiday's risk period."""
OTHER_ASSETS = (
    ("GAZ", Asset.LETTER_TRY, 20_000_000),
    ("KUZEY", Asset.CASH_USD, 1_000_000),
    ("KUZEY", Asset.LETTER_EUR, 500_000),
    ("BATI", Asset.BOND_TRY, 50_000_000),
)


def lodge_examples(operator: Actor) -> None:
    for rate, hundredths in RATES_IN_HUNDREDTHS.items():
        operations.enter_rate(
            actor=operator, rate=rate, value_e8=hundredths * FACTOR_ONE // 100, source=example_source()
        )
    cash = [
        (each.code, Asset.CASH_TRY, BASE_LIRA + LIRA_PER_CONSUMED_MW * sum(s.mw for s in each.sites if not s.fuel))
        for each in cast.COMPANIES
    ]
    for code, asset, amount in (*cash, *OTHER_ASSETS):
        operations.lodge(actor=operator, participant=code, asset=asset, amount_cents=amount * KURUS_PER_LIRA)


def call_one(operator: Actor) -> None:
    """One supplier has taken back all that it could, and is then asked for a quarter more."""
    operations.return_surplus(actor=operator, participant_id=register.participant(CALLED).pk)
    reason = typed(msg("Purchases are rising faster than the collateral."))
    operations.set_increase_rate(actor=operator, participant=CALLED, rate_e8=FACTOR_ONE * 5 // 4, reason=reason)
