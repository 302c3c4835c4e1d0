"""Up- and down-regulation in the balancing power market (DUY 102–107)."""

from collections import defaultdict

from markets.balancing.rules.kinds import Direction, SystemDirection
from mms.core.quantities import FACTOR_ONE, WH_PER_MWH, divide
from settlement.metering.rules.series import Series
from settlement.statements.rules.accounts import Accounts
from settlement.statements.rules.inputs import SYSTEM_OF_SIGN, Acceptance, MonthInputs
from settlement.statements.rules.items import Item

ANCILLARY_TAG = 2
_PARTS = 60 * FACTOR_ONE


def up_regulation_price(*, offer_kurus: int, smp_kurus: int, system: SystemDirection) -> int:
    """YALF, DUY 103: at least the SMP when the system is short, otherwise as offered."""
    return max(offer_kurus, smp_kurus) if system is SystemDirection.DEFICIT else offer_kurus


def down_regulation_price(*, offer_kurus: int, smp_kurus: int, system: SystemDirection) -> int:
    """YATF, DUY 106: at most the SMP when the system is long, otherwise as offered."""
    return min(offer_kurus, smp_kurus) if system is SystemDirection.SURPLUS else offer_kurus


def _accepted(acceptance: Acceptance, *, loss_factor_e8: int) -> int:
    """KEYALM and KEYATM, DUY 104 and 107: MW × (1 − İSKK) × minutes / 60, exactly, in `_PARTS` of a MWh."""
    return acceptance.mw * (FACTOR_ONE - loss_factor_e8) * acceptance.minutes


def book_regulation(accounts: Accounts, inputs: MonthInputs, loss_factor_e8: Series) -> int:
    """KEYALT and KEYATT, DUY 102 and 105, rounded once an hour. Returns what the system operator pays for tag 2."""
    hours: dict[tuple[int, int, Direction, int], list[Acceptance]] = defaultdict(list)
    for part in inputs.acceptances:
        hours[part.participant_id, part.zone_id, part.direction, part.hour].append(part)
    ancillary_kurus = 0
    for (participant_id, zone_id, direction, hour), parts in hours.items():
        is_up, prices = direction is Direction.UP, inputs.prices[zone_id]
        line = accounts.line(participant_id, Item.UP_REGULATION if is_up else Item.DOWN_REGULATION, zone_id)
        price_of = up_regulation_price if is_up else down_regulation_price
        smp, system = int(prices.smp_kurus[hour]), SYSTEM_OF_SIGN[int(prices.direction[hour])]
        energy = amount = ancillary = 0
        for part in parts:
            loss = int(loss_factor_e8[hour]) if part.unit_id in inputs.loss_bearing else 0
            accepted = _accepted(part, loss_factor_e8=loss)
            price = price_of(offer_kurus=part.offer_kurus, smp_kurus=smp, system=system)
            energy, amount = energy + accepted, amount + accepted * price
            ancillary += accepted * price if part.tag == ANCILLARY_TAG else 0
            line.note(
                hour,
                instruction_id=part.instruction_id,
                unit_id=part.unit_id,
                tag=part.tag,
                mw=part.mw,
                minutes=part.minutes,
                loss_factor_e8=loss,
                energy_wh=divide(accepted * WH_PER_MWH, _PARTS),
                offer_kurus=part.offer_kurus,
                price_kurus=price,
            )
        energy_wh = divide(energy * WH_PER_MWH, _PARTS)
        line.amounts_kurus[hour], line.volumes_wh[hour] = direction.sign * divide(amount, _PARTS), energy_wh
        accounts.terms_of(participant_id, zone_id).regulation_wh[hour] -= direction.sign * energy_wh
        ancillary_kurus += direction.sign * divide(ancillary, _PARTS)
    return ancillary_kurus
