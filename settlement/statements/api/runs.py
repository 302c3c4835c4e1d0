"""The market operator's fee and runs."""

from datetime import date

from django.db.models import QuerySet

from markets.balancing.rules.kinds import SystemDirection
from mms.core import api, text
from mms.core.actors import Role
from mms.core.errors import not_found
from mms.core.quantities import FACTOR_PLACES
from mms.core.text import msg
from settlement.statements import operations
from settlement.statements.api.statements import StatementQuery
from settlement.statements.models import Fee, PassThrough, SettlementRun
from settlement.statements.queries import results
from settlement.statements.queries import statements as queries
from settlement.statements.rules.items import Item, RunKind


class _Operator(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)


class OperationFeeShape(api.Shape):
    amount = api.Lira(source="amount_kurus")


class RerunShape(api.Shape):
    reason = api.Text()


class SettlementRunShape(api.Shape):
    id = api.Whole()
    month = api.Month()
    number = api.Whole()
    kind = api.Choice(RunKind)
    first_day = api.Day()
    published_at = api.Instant()
    fee = api.Lira(source="fee.amount_kurus")
    congestion_income = api.Lira(source="congestion_kurus")
    ancillary_cost = api.Lira(source="ancillary_kurus")
    substituted_values = api.Whole()
    carried_to = api.Month(allow_null=True)


class SettledHourShape(api.Shape):
    zone = api.Text()
    date = api.Day(source="day")
    hour = api.Whole()
    mcp = api.Lira(source="mcp_kurus", allow_null=True)
    smp = api.Lira(source="smp_kurus", allow_null=True)
    direction = api.Choice(SystemDirection, allow_null=True)
    long_price = api.Lira(source="long_kurus", allow_null=True)
    short_price = api.Lira(source="short_kurus", allow_null=True)
    loss_factor = api.Units(places=FACTOR_PLACES, source="loss_factor_e8")


class PassThroughShape(api.Shape):
    id = api.Whole()
    item = api.Choice(Item)
    reference = api.Text()
    debtor = api.Text(source="debtor.code")
    amount = api.Lira(source="amount_kurus")


class PassedThrough(_Operator):
    @api.handles(returns=PassThroughShape, many=True)
    def get(self, month: date) -> list[PassThrough]:
        """List the unpaid receivables and default interest that the month's runs share out (DUY 132/D, 132/E)."""
        return results.passed_through(month)


class MonthFee(_Operator):
    @api.handles(returns=OperationFeeShape)
    def get(self, month: date) -> Fee:
        """Get the month's market operation fee (DUY 116)."""
        if fee := results.fee(month):
            return fee
        raise not_found(msg("The market operation fee for {month} is not entered.", month=text.month(month)))

    @api.handles(body=OperationFeeShape, returns=OperationFeeShape)
    def put(self, month: date, amount_kurus: int) -> Fee:
        """Enter the month's market operation fee. Its next run takes it."""
        return operations.set_fee(actor=self.actor, month=month, amount_kurus=amount_kurus)


class Rerun(_Operator):
    @api.handles(body=RerunShape)
    def post(self, month: date, reason: str) -> None:
        """Have a worker settle the month again, as a new run (DUY 134)."""
        operations.request_rerun(actor=self.actor, month=month, reason=reason)


class Runs(_Operator):
    @api.handles(query=StatementQuery, returns=SettlementRunShape, paged=True)
    def get(self, month: date | None = None) -> QuerySet[SettlementRun]:
        """List settlement runs, newest first."""
        return queries.runs(actor=self.actor, month=month)


class Prices(_Operator):
    @api.handles(returns=SettledHourShape, many=True)
    def get(self, pk: int) -> list[results.HourlyPrices]:
        """List the hourly prices and loss factors that a run settled by."""
        return results.hourly_prices(queries.run(actor=self.actor, run_id=pk))
