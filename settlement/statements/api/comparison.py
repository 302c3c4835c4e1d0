"""Two runs compared. A participant gets its own part; the market operator everybody's."""

from mms.core import api
from mms.core.actors import Role
from settlement.statements.queries import comparison
from settlement.statements.queries.input_changes import Input, InputChange, input_changes
from settlement.statements.rules.items import Item


class _Readers(api.Endpoint):
    roles = (Role.PARTICIPANT, Role.MARKET_OPERATOR)


class RunComparisonQuery(api.Shape):
    against = api.Whole(required=False, help_text="The old run's id. By default, the run before.")
    participant = api.Text(required=False)


class ComparedHoursQuery(RunComparisonQuery):
    item = api.Choice(Item)
    zone = api.Text(required=False)


class _ChangeShape(api.Shape):
    old_volume = api.Energy(source="old_wh")
    new_volume = api.Energy(source="new_wh")
    old_amount = api.Lira(source="old_kurus")
    new_amount = api.Lira(source="new_kurus")
    difference = api.Lira(source="difference_kurus")


class ComparedLineShape(_ChangeShape):
    participant = api.Text()
    item = api.Choice(Item)
    zone = api.Text(allow_null=True)


class ComparedHourShape(_ChangeShape):
    date = api.Day(source="day")
    hour = api.Whole(allow_null=True)
    old_price = api.Lira(source="old_price_kurus", allow_null=True)
    new_price = api.Lira(source="new_price_kurus", allow_null=True)


class ComparedInputShape(api.Shape):
    input = api.Choice(Input)
    subject = api.Text()
    hours = api.Whole(allow_null=True)
    first_date = api.Day(source="first_day", allow_null=True)
    first_hour = api.Whole(allow_null=True)


class Lines(_Readers):
    @api.handles(query=RunComparisonQuery, returns=ComparedLineShape, many=True)
    def get(self, pk: int, against: int | None = None, participant: str | None = None) -> list[comparison.LineChange]:
        """List the lines that differ from another run's, by participant, item and zone."""
        runs = comparison.pair(actor=self.actor, run_id=pk, against=against, participant=participant)
        return comparison.line_changes(runs)


class Hours(_Readers):
    @api.handles(query=ComparedHoursQuery, returns=ComparedHourShape, many=True)
    def get(
        self, pk: int, item: Item, against: int | None = None, participant: str | None = None, zone: str | None = None
    ) -> list[comparison.PeriodChange]:
        """List the hours or days in which one line differs from another run's, with volumes and prices (DUY 134)."""
        runs = comparison.pair(actor=self.actor, run_id=pk, against=against, participant=participant)
        return comparison.period_changes(runs, item=Item(item), zone=zone)


class Inputs(_Readers):
    @api.handles(query=RunComparisonQuery, returns=ComparedInputShape, many=True)
    def get(self, pk: int, against: int | None = None, participant: str | None = None) -> list[InputChange]:
        """List the inputs that differ from those of another run of the month."""
        return input_changes(comparison.pair(actor=self.actor, run_id=pk, against=against, participant=participant))
