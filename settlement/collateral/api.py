"""Collateral over REST."""

from django.db.models import QuerySet

from mms.core import api
from mms.core.actors import Role
from settlement.collateral import imports, operations, queries
from settlement.collateral.models import Calculation, Call, IncreaseRate, Lodging, RateEntry
from settlement.collateral.rules import workings
from settlement.collateral.rules.assets import Asset, Movement, Rate


class HoldingShape(api.Shape):
    participant = api.Text()
    asset = api.Choice(Asset)
    amount = api.Units(places=2, source="amount_cents", help_text="In the asset's own currency.")
    currency = api.Text()


class NewLodgingShape(api.Shape):
    participant = api.Text()
    asset = api.Choice(Asset)
    amount = api.Units(places=2, source="amount_cents", help_text="In the asset's own currency.")
    reference = api.Text(required=False, allow_blank=True)


class LodgingShape(NewLodgingShape):
    id = api.Whole()
    kind = api.Choice(Movement)
    currency = api.Text()
    recorded_at = api.Instant()
    reverses = api.Whole(source="reverses_id", allow_null=True)


class WithdrawalShape(api.Shape):
    asset = api.Choice(Asset)
    amount = api.Units(places=2, source="amount_cents", help_text="In the asset's own currency.")


class CallShape(api.Shape):
    id = api.Whole()
    participant = api.Text()
    shortfall = api.Lira(source="shortfall_kurus", help_text="When the call was made.")
    cash_shortfall = api.Lira(source="cash_shortfall_kurus")
    made_at = api.Instant()
    letters_due_at = api.Instant()
    due_at = api.Instant()
    met_at = api.Instant(allow_null=True)


class CoverShape(api.Shape):
    participant = api.Text()
    requirement = api.Lira(source="cover.required_kurus")
    cash_floor = api.Lira(source="cover.cash_floor_kurus")
    value = api.Lira(source="cover.value_kurus")
    counted = api.Lira(source="cover.counted_kurus", help_text="The value, less letters beyond their limit.")
    cash = api.Lira(source="cover.cash_kurus")
    shortfall = api.Lira(source="cover.shortfall_kurus")
    excess_cash = api.Lira(source="cover.excess_cash_kurus")
    call = CallShape(allow_null=True)


class CollateralRequirementShape(api.Shape):
    id = api.Whole()
    participant = api.Text()
    day = api.Day()
    total = api.Lira(source="total_kurus")
    cash_floor = api.Lira(source="cash_floor_kurus")
    calculated_at = api.Instant()


class CollateralStepShape(api.Shape):
    title = api.Text()
    formula = api.Text()
    amount = api.Lira(source="amount_kurus")
    article = api.Text()


class RiskDayShape(api.Shape):
    day = api.Day()
    amount = api.Lira(source="amount_kurus")


class RiskMonthShape(api.Shape):
    month = api.Month()
    deficit = api.Energy(source="deficit_wh")
    weighted_smp = api.Lira(source="smp_kurus")


class CollateralWorkingsShape(api.Shape):
    steps = CollateralStepShape(many=True)
    purchases = RiskDayShape(many=True)
    months = RiskMonthShape(many=True)


class NewCollateralRateShape(api.Shape):
    rate = api.Choice(Rate)
    value = api.Units(places=8, source="value_e8")
    source = api.Text()  # type: ignore[assignment]


class CollateralRateShape(NewCollateralRateShape):
    entered_at = api.Instant()


class NewIncreaseRateShape(api.Shape):
    participant = api.Text()
    rate = api.Units(places=8, source="rate_e8")
    reason = api.Text()


class IncreaseRateShape(NewIncreaseRateShape):
    entered_at = api.Instant()


class Covers(api.Endpoint):
    roles = queries.READERS

    @api.handles(returns=CoverShape, many=True)
    def get(self) -> list[queries.Position]:
        """List what is held against what is required, the largest shortfall first."""
        return queries.positions(actor=self.actor)


class Holdings(api.Endpoint):
    roles = queries.READERS

    @api.handles(returns=HoldingShape, many=True)
    def get(self) -> list[queries.Holding]:
        """List the collateral held, by participant and asset."""
        return queries.holdings(actor=self.actor)


class Lodgings(api.Endpoint):
    roles = queries.READERS

    @api.handles(returns=LodgingShape, paged=True)
    def get(self) -> QuerySet[Lodging]:
        """List what was lodged, reversed, returned and taken, newest first."""
        return queries.lodgings(actor=self.actor)

    @api.handles(body=NewLodgingShape, returns=LodgingShape, status=201)
    def post(self, participant: str, asset: Asset, amount_cents: int, reference: str = "") -> Lodging:
        """Record a lodging, as the bank or the market operator. Only the market operator records letters."""
        return operations.lodge(
            actor=self.actor, participant=participant, asset=asset, amount_cents=amount_cents, reference=reference
        )


class Reversal(api.Endpoint):
    roles = (Role.MARKET_OPERATOR, Role.BANK)

    @api.handles(returns=LodgingShape, status=201)
    def post(self, lodging_id: int) -> Lodging:
        """Reverse a lodging that was entered by mistake."""
        return operations.reverse_lodging(actor=self.actor, lodging_id=lodging_id)


class LodgingsFile(api.ImportEndpoint):
    roles, importer = (Role.MARKET_OPERATOR, Role.BANK), imports.LODGINGS


class Withdrawals(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=WithdrawalShape, returns=LodgingShape, status=201)
    def post(self, asset: Asset, amount_cents: int) -> Lodging:
        """Withdraw collateral that is beyond the requirement."""
        return operations.withdraw(actor=self.actor, asset=asset, amount_cents=amount_cents)


class Requirements(api.Endpoint):
    roles = queries.READERS

    @api.handles(returns=CollateralRequirementShape, paged=True)
    def get(self) -> QuerySet[Calculation]:
        """List the daily requirements, newest first."""
        return queries.calculations(actor=self.actor)


class Workings(api.Endpoint):
    roles = (Role.PARTICIPANT, Role.MARKET_OPERATOR)

    @api.handles(returns=CollateralWorkingsShape)
    def get(self, calculation_id: int) -> dict[str, object]:
        """Open a requirement into its formulas and their numbers."""
        required = queries.requirement_of(queries.calculation(actor=self.actor, calculation_id=calculation_id))
        return {"steps": workings.steps(required), "purchases": required.purchases, "months": required.months}


class Calls(api.Endpoint):
    roles = queries.READERS

    @api.handles(returns=CallShape, paged=True)
    def get(self) -> QuerySet[Call]:
        """List the calls for more collateral, newest first."""
        return queries.calls(actor=self.actor)


class Rates(api.Endpoint):
    roles = queries.READERS

    @api.handles(returns=CollateralRateShape, paged=True)
    def get(self) -> QuerySet[RateEntry]:
        """List prices and valuation coefficients, newest first. The newest of each holds."""
        return queries.rate_entries(actor=self.actor)

    @api.handles(body=NewCollateralRateShape, returns=CollateralRateShape, status=201)
    def post(self, rate: Rate, value_e8: int, source: str) -> RateEntry:
        """Enter a price or coefficient, as the market operator."""
        return operations.enter_rate(actor=self.actor, rate=rate, value_e8=value_e8, source=source)


class IncreaseRates(api.Endpoint):
    roles = (Role.PARTICIPANT, Role.MARKET_OPERATOR)

    @api.handles(returns=IncreaseRateShape, paged=True)
    def get(self) -> QuerySet[IncreaseRate]:
        """List the increase rates, newest first."""
        return queries.increase_rates(actor=self.actor)

    @api.handles(body=NewIncreaseRateShape, returns=IncreaseRateShape, status=201)
    def post(self, participant: str, rate_e8: int, reason: str) -> IncreaseRate:
        """Set a participant's increase rate, as the market operator."""
        return operations.set_increase_rate(actor=self.actor, participant=participant, rate_e8=rate_e8, reason=reason)
