"""What the imbalance refund of ASR 28 needs from energy settlement. Not scoped."""

from collections import defaultdict
from datetime import date
from fractions import Fraction

from markets.ancillary.queries import frequency_payments
from markets.ancillary.queries.frequency_payments import RefundBasis, RefundFacts
from markets.ancillary.rules.charges import Charge
from markets.ancillary.rules.imbalance_refund import unit_imbalance_wh
from markets.balancing import queries as balancing
from markets.balancing.models.submissions import Schedule
from markets.balancing.queries.submissions import standing
from markets.balancing.rules.kinds import Direction
from mms.core import calendar, rulebook
from mms.core.quantities import FACTOR_ONE, rounded
from registration.models import Unit
from registration.rules.kinds import Connection, UnitKind
from settlement.metering.rules.series import unpack
from settlement.statements import queries as statements
from settlement.statements.models import SettlementRun, UnitVolume
from settlement.statements.rules.imbalance_price import coefficient


def wait_for_statements(month: date) -> bool:
    return statements.final_run(month) is None and bool(frequency_payments.refund_bases(month))


def charges(month: date) -> list[Charge]:
    """From the month's latest settlement run. Before the first there are no volumes, and so no refund yet."""
    run = statements.latest_run(month)
    if run is None or not (bases := frequency_payments.refund_bases(month)):
        return []
    return list(frequency_payments.refund_charges(month, _Settled(run, {basis.unit_id for basis in bases}).facts))


class _Settled:
    """These units' volumes, schedules and instructions, and the prices, as a run settled them."""

    def __init__(self, run: SettlementRun, unit_ids: set[int]) -> None:
        month = run.month
        self._rules = rulebook.on(month)
        self._units = Unit.objects.select_related("zone").in_bulk(unit_ids)
        self._prices = {(x.zone, x.day, x.hour): x for x in statements.hourly_prices(run)}
        volumes = UnitVolume.objects.filter(statement__run=run, unit_id__in=unit_ids).select_related("statement")
        self._net_wh = {
            (x.statement.participant_id, x.unit_id): unpack(x.supply_wh) - unpack(x.withdrawal_wh) for x in volumes
        }
        schedules = standing(Schedule, calendar.days_of_month(month), unit_id__in=unit_ids)
        self._fdgs_wh = {(x.unit_id, x.day): x.fdgs_wh for x in schedules}
        self._instructed_wh: dict[tuple[int, date, int, Direction], Fraction] = defaultdict(Fraction)
        for part in balancing.accepted_slices(month, calendar.add_months(month, 1)):
            self._instructed_wh[part.unit_id, part.day, part.hour, part.direction] += part.energy_wh

    def facts(self, basis: RefundBasis) -> RefundFacts | None:
        unit, day, hour = self._units[basis.unit_id], basis.day, basis.hour
        prices, net_wh = (
            self._prices.get((unit.zone.code, day, hour)),
            self._net_wh.get((basis.participant_id, unit.pk)),
        )
        if net_wh is None or prices is None or prices.mcp_kurus is None or prices.smp_kurus is None:
            return None
        bears_losses = unit.kind == UnitKind.GENERATION and unit.connection == Connection.TRANSMISSION
        kept = 1 - Fraction(prices.loss_factor_e8 if bears_losses else 0, FACTOR_ONE)
        schedule, rules = self._fdgs_wh.get((unit.pk, day)), self._rules.on(day)
        imbalance_wh = unit_imbalance_wh(
            net_wh=int(net_wh[calendar.month_hour(day, hour)]),
            fdgs_wh=schedule[hour] if schedule else 0,
            up_wh=rounded(self._instructed_wh[unit.pk, day, hour, Direction.UP] * kept),
            down_wh=rounded(self._instructed_wh[unit.pk, day, hour, Direction.DOWN] * kept),
        )
        short = coefficient(rules, with_system=prices.direction == "deficit")
        long = coefficient(rules, with_system=prices.direction == "surplus")
        return RefundFacts(imbalance_wh, prices.mcp_kurus, prices.smp_kurus, short, long)
