"""A participant's statements; the market operator has everybody's."""

from datetime import date

from django.db.models import QuerySet
from django.http import HttpResponse

from mms.core import api, web
from mms.core.actors import Role
from mms.core.quantities import FACTOR_PLACES
from mms.core.tables import Format
from settlement.statements import files
from settlement.statements.models import Line, MemberShare, Statement
from settlement.statements.queries import explanations, shares, sources, volumes
from settlement.statements.queries import statements as queries
from settlement.statements.rules.items import Item, RunKind


class _Readers(api.Endpoint):
    roles = (Role.PARTICIPANT, Role.MARKET_OPERATOR)


class StatementQuery(api.Shape):
    month = api.Month(required=False)


class StatementShape(api.Shape):
    id = api.Whole()
    participant = api.Text(source="participant.code")
    month = api.Month(source="run.month")
    run = api.Whole(source="run.number")
    kind = api.Choice(RunKind, source="run.kind")
    published_at = api.Instant(source="run.published_at")
    total = api.Lira(source="total_kurus")


class StatementLineShape(api.Shape):
    id = api.Whole()
    item = api.Choice(Item)
    zone = api.Text(source="zone.code", allow_null=True)
    volume = api.Energy(source="volume_wh")
    amount = api.Lira(source="amount_kurus")


class LineEntryShape(api.Shape):
    date = api.Day(source="day")
    hour = api.Whole(allow_null=True)
    volume = api.Energy(source="volume_wh")
    amount = api.Lira(source="amount_kurus")


class ExplanationQuery(api.Shape):
    day = api.Day(required=False)
    hour = api.Whole(required=False)


class FormulaStepShape(api.Shape):
    term = api.Text()
    working = api.Text()
    value = api.Text()
    link = api.Text(allow_blank=True, help_text="The page of what stands behind the term.")


class ExplanationShape(api.Shape):
    item = api.Choice(Item)
    article = api.Text(source="item.article")
    formula = api.Text()
    steps = FormulaStepShape(many=True)
    amount = api.Lira(source="amount_kurus")


class UnitHourQuery(api.Shape):
    unit = api.Text(required=False)


class UnitHourShape(api.Shape):
    unit = api.Text()
    date = api.Day(source="day")
    hour = api.Whole()
    metered_supply = api.Energy(source="metered_supply_wh", help_text="İSVM, DUY 85.")
    loss_factor = api.Units(places=FACTOR_PLACES, source="loss_factor_e8")
    supply = api.Energy(source="supply_wh", help_text="UEVM, DUY 84.")
    withdrawal = api.Energy(source="withdrawal_wh", help_text="UEÇM, DUY 84.")
    substituted = api.Flag(help_text="A reading was missing, and the previous month's took part (DUY 81).")


class PositionHourShape(api.Shape):
    zone = api.Text()
    date = api.Day(source="day")
    hour = api.Whole()
    supply = api.Energy(source="supply_wh")
    withdrawal = api.Energy(source="withdrawal_wh")
    contracts = api.Energy(source="contracts_wh")
    day_ahead = api.Energy(source="day_ahead_wh")
    intraday = api.Energy(source="intraday_wh")
    regulation = api.Energy(source="regulation_wh")
    demand_reserve = api.Energy(source="demand_reserve_wh", help_text="Minus the instructed reduction, ASR 31/A(5).")
    own_imbalance = api.Energy(source="own_imbalance_wh")
    group_imbalance = api.Energy(source="group_imbalance_wh", help_text="Zero while another party answers for it.")
    cost = api.Lira(source="cost_kurus", help_text="How much worse the amount is than trading at the MCP.")
    amount = api.Lira(source="amount_kurus")


class SourceQuery(api.Shape):
    day = api.Day()
    hour = api.Whole()


class SourceShape(api.Shape):
    kind = api.Choice(sources.SourceKind)
    reference = api.Text()
    energy = api.Energy(source="energy_wh", allow_null=True, help_text="What it adds to the own imbalance.")
    detail = api.Text()
    substituted = api.Flag()
    link = api.Text(allow_blank=True)


class MemberShareShape(api.Shape):
    member = api.Text(source="member.code")
    leader = api.Text(source="statement.participant.code")
    zone = api.Text(source="zone.code")
    volume = api.Energy(source="volume_wh")
    amount = api.Lira(source="amount_kurus")
    alone = api.Lira(source="alone_kurus", help_text="What it would have come to outside a group.")


class ShareHourShape(LineEntryShape):
    leader = api.Text()
    zone = api.Text()


class Statements(_Readers):
    @api.handles(query=StatementQuery, returns=StatementShape, paged=True)
    def get(self, month: date | None = None) -> QuerySet[Statement]:
        """List statements, newest first. To object, file an objection of the kind `statement` with its id."""
        return queries.statements(actor=self.actor, month=month)


class OneStatement(_Readers):
    @api.handles(returns=StatementShape)
    def get(self, pk: int) -> Statement:
        """Get a statement."""
        return queries.statement(actor=self.actor, statement_id=pk)


class Lines(_Readers):
    @api.handles(returns=StatementLineShape, many=True)
    def get(self, pk: int) -> list[Line]:
        """List a statement's lines."""
        return queries.lines_of(queries.statement(actor=self.actor, statement_id=pk))


class Volumes(_Readers):
    @api.handles(query=UnitHourQuery, returns=UnitHourShape, paged=True)
    def get(self, pk: int, unit: str | None = None) -> list[volumes.UnitHour]:
        """List the hourly settlement volumes of a statement's units (DUY 82)."""
        return volumes.unit_hours(queries.statement(actor=self.actor, statement_id=pk), unit)


class Imbalance(_Readers):
    @api.handles(returns=PositionHourShape, paged=True)
    def get(self, pk: int) -> list[volumes.PositionHour]:
        """List the hourly terms of the imbalance (DUY 111). Energy that the participant gains is positive."""
        statement = queries.statement(actor=self.actor, statement_id=pk)
        return [row for zone in volumes.zones_of(statement) for row in volumes.position_hours(statement, zone)]


class Sources(_Readers):
    @api.handles(query=SourceQuery, returns=SourceShape, paged=True)
    def get(self, pk: int, day: date, hour: int) -> list[sources.Source]:
        """List the readings, orders, contracts, trades and instructions behind an hour."""
        return sources.of_hour(actor=self.actor, statement_id=pk, day=day, hour=hour)


class Shares(_Readers):
    @api.handles(returns=MemberShareShape, many=True)
    def get(self, pk: int) -> list[MemberShare]:
        """List the shares in a group's imbalance: every member's for its leader, and a member's own."""
        return shares.of_statement(queries.statement(actor=self.actor, statement_id=pk))


class ShareHours(_Readers):
    @api.handles(returns=ShareHourShape, paged=True)
    def get(self, pk: int, member: str) -> list[shares.ShareHour]:
        """List the hours of a member's share."""
        return shares.hours_of(queries.statement(actor=self.actor, statement_id=pk), member)


class Pdf(_Readers):
    @api.handles(file="application/pdf")
    def get(self, pk: int) -> HttpResponse:
        """Download a statement as a PDF."""
        statement = queries.statement(actor=self.actor, statement_id=pk)
        return web.download(files.pdf(statement), files.name(statement, "pdf"))


class Xlsx(_Readers):
    @api.handles(file=Format.XLSX.content_type)
    def get(self, pk: int) -> HttpResponse:
        """Download a statement as a workbook, with its days and hours."""
        statement = queries.statement(actor=self.actor, statement_id=pk)
        return web.download(files.xlsx(statement), files.name(statement, "xlsx"), Format.XLSX.content_type)


class Days(_Readers):
    @api.handles(returns=LineEntryShape, many=True)
    def get(self, pk: int) -> list[queries.Entry]:
        """List a line's days. A monthly item has none."""
        return queries.days_of(queries.line(actor=self.actor, line_id=pk))


class Hours(_Readers):
    @api.handles(returns=LineEntryShape, many=True)
    def get(self, pk: int) -> list[queries.Entry]:
        """List a line's hours. A daily or monthly item has none."""
        return queries.hours_of(queries.line(actor=self.actor, line_id=pk))


class Explanation(_Readers):
    @api.handles(query=ExplanationQuery, returns=ExplanationShape)
    def get(self, pk: int, day: date | None = None, hour: int | None = None) -> explanations.Explanation:
        """Explain one amount of a line: an hour of an hourly item, a day of a daily one, or a monthly one."""
        return explanations.explain(queries.line(actor=self.actor, line_id=pk), day, hour)
