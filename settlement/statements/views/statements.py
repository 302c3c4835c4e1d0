"""A statement with its volumes and imbalance. Each page opens by the statement's number, or as "mine" by month."""

from abc import ABC, abstractmethod
from datetime import date
from itertools import accumulate, groupby

from django.http import HttpRequest, HttpResponse

from mms.core import text, timetable, web
from mms.core.actors import Role
from mms.core.quantities import lira
from mms.core.tables import Format
from mms.core.text import msg
from mms.core.web import Column
from registration.models import Participant
from settlement.statements import files
from settlement.statements.models import Statement
from settlement.statements.queries import shares, volumes
from settlement.statements.queries import statements as queries
from settlement.statements.rules import deadlines
from settlement.statements.rules.items import Item, RunKind
from settlement.statements.views import objecting
from settlement.statements.views.display import (
    KIND_TONES,
    READERS,
    energy_column,
    hour_column,
    month_labels,
    to_the_kwh,
    whose,
)


class _StatementPage(web.Page, ABC):
    roles: tuple[Role, ...] = READERS

    def default_date(self) -> date:
        latest = queries.statements(actor=self.actor).first()
        return latest.run.month if latest else queries.month_to_settle()

    def blocks(self) -> web.Blocks:
        if not self.picker:
            statement = queries.statement(actor=self.actor, statement_id=self.kwargs["pk"])
        elif latest := queries.statements(actor=self.actor, month=self.month).first():
            statement = latest
        else:
            due = timetable.due_at(deadlines.PRELIMINARY, self.month)
            yield web.Note(msg("You have no statement for this month. Preliminary ones are due at {time}.", time=due))
            return
        self.subtitle = whose(statement)
        yield web.Tabs(
            web.Link(msg("Statement"), self.address(statement, "statement", "mine")),
            web.Link(msg("Volumes"), self.address(statement, "volumes", "my-volumes")),
            web.Link(msg("Imbalance"), self.address(statement, "imbalance", "my-imbalance")),
            web.Link(msg("Group"), self.address(statement, "group", "my-group")),
        )
        yield from self.parts(statement)

    def address(self, statement: Statement, by_number: str, by_month: str) -> str:
        if self.picker:
            return web.url(f"statements:{by_month}", month=self.month)
        return web.url(f"statements:{by_number}", statement.pk)

    @abstractmethod
    def parts(self, statement: Statement) -> web.Blocks:
        """What the page shows under its tabs."""


class Lines(_StatementPage):
    title = msg("Statement")

    def parts(self, statement: Statement) -> web.Blocks:
        run, lines = statement.run, queries.lines_of(statement)
        versions = queries.statements(actor=self.actor, month=run.month).filter(participant=statement.participant)
        if (latest := versions[0]).pk != statement.pk:
            words = msg("Run {number} has replaced this statement.", number=latest.run.number)
            yield web.Note(web.Link(words, web.url("statements:statement", latest.pk)), "warn")
        if run.carried_to:
            carried = msg(
                "The invoices stand. The difference goes into the statement for {month} (DUY 134).",
                month=text.month(run.carried_to),
            )
            yield web.Note(carried)
        net = statement.total_kurus
        yield web.Tiles(
            web.Tile(msg("Net receivable") if net >= 0 else msg("Net payable"), lira(abs(net)), note=msg("Before tax")),
            web.Tile(msg("Receivables"), lira(sum(max(line.amount_kurus, 0) for line in lines))),
            web.Tile(msg("Payables"), lira(sum(max(-line.amount_kurus, 0) for line in lines))),
            web.Tile(msg("Status"), RunKind(run.kind).label, note=run.published_at),
        )
        yield web.Buttons(
            web.Link(msg("Download PDF"), web.url("statements:pdf", statement.pk)),
            web.Link(msg("Download XLSX"), web.url("statements:xlsx", statement.pk)),
            web.Link(msg("What changed"), web.url("statements:comparison", run.pk)) if run.number > 1 else None,
        )
        yield web.Table(
            msg("Lines: positive amounts are owed to the participant"),
            lines,
            [
                Column(
                    lambda row: Item(row.item).label, msg("Item"), link=lambda row: web.url("statements:line", row.pk)
                ),
                Column("amount_kurus", msg("Amount"), "lira", total=True),
                Column(lambda row: to_the_kwh(row.volume_wh).value, msg("Volume (MWh)"), "number"),
                Column(lambda row: row.zone.code if row.zone else "", msg("Zone")),
                Column(lambda row: Item(row.item).article, msg("Article")),
            ],
            empty=msg("Nothing was settled for this participant."),
            page_size=50,
        )
        yield objecting.form(self.actor, statement)
        yield web.Table(
            msg("Versions"),
            versions,
            [
                Column("run.number", msg("Run"), link=lambda row: web.url("statements:statement", row.pk)),
                Column("run.kind", msg("Status"), choices=RunKind, tones=KIND_TONES),
                Column("run.published_at", msg("Published")),
                Column("total_kurus", msg("Total"), "lira"),
            ],
        )


class Volumes(_StatementPage):
    title = msg("Settlement volumes")

    def parts(self, statement: Statement) -> web.Blocks:
        totals = volumes.unit_totals(statement)
        if not totals:
            yield web.Note(msg("This participant had no metered unit in this month."))
            return
        if any(row.substituted_hours for row in totals):
            words = msg("Some readings were missing, and the previous month's stand in for them (DUY 81).")
            yield web.Note(words, "warn")
        unit = self.choose("unit", msg("Unit"), [(row.unit, row.unit) for row in totals])
        metered = energy_column("metered_supply_wh", msg("Supply (İSVM)"))
        settled = [
            energy_column("supply_wh", msg("Supply after losses (UEVM)")),
            energy_column("withdrawal_wh", msg("Withdrawal (UEÇM)")),
        ]
        yield web.Table(
            msg("Units"),
            totals,
            [
                Column("unit", msg("Unit"), search=True),
                Column("zone", msg("Zone")),
                metered,
                *settled,
                Column("substituted_hours", msg("Hours substituted"), "number"),
            ],
        )
        hours = volumes.unit_hours(statement, unit)
        yield web.Chart(
            msg("{unit} by hour", unit=unit),
            [
                web.Series(msg("Supply after losses (UEVM)"), [row.supply_wh for row in hours], places=6),
                web.Series(msg("Withdrawal (UEÇM)"), [row.withdrawal_wh for row in hours], places=6),
            ],
            labels=month_labels(statement.run),
            unit="MWh",
        )
        yield web.Table(
            msg("Hours of {unit}", unit=unit),
            hours,
            [
                Column("day", msg("Day")),
                hour_column(link=lambda row: web.url("statements:sources", statement.pk, row.day, row.hour)),
                metered,
                Column("loss_factor_e8", msg("Loss factor (İSKK)"), "factor"),
                *settled,
                Column("substituted", msg("Substituted")),
            ],
            page_size=24,
        )


class Imbalance(_StatementPage):
    title = msg("Imbalance")

    def parts(self, statement: Statement) -> web.Blocks:
        zones = {zone.code: zone for zone in volumes.zones_of(statement)}
        if not zones:
            yield web.Note(msg("This participant had no volumes in this month."))
            return
        code = self.choose("zone", msg("Zone"), [(code, code) for code in zones]) if len(zones) > 1 else min(zones)
        hours = volumes.position_hours(statement, zones[code])
        leaders = Participant.objects.filter(pk__in=statement.leader_ids).exclude(pk=statement.participant_id)
        for leader in leaders:
            yield web.Note(msg("{name} answers for this participant's imbalance (DUY 111).", name=leader.name))
        is_settled = any(row.group_imbalance_wh for row in hours)
        imbalance = [row.group_imbalance_wh if is_settled else row.own_imbalance_wh for row in hours]
        yield web.Tiles(
            web.Tile(msg("Surplus"), to_the_kwh(sum(max(wh, 0) for wh in imbalance))),
            web.Tile(msg("Deficit"), to_the_kwh(sum(max(-wh, 0) for wh in imbalance))),
            web.Tile(msg("Amount"), lira(sum(row.amount_kurus for row in hours))) if is_settled else None,
            web.Tile(msg("Cost"), lira(sum(row.cost_kurus for row in hours)), note=msg("Against trading at the PTF"))
            if is_settled
            else None,
        )
        series = [web.Series(msg("Group imbalance") if is_settled else msg("Own imbalance"), imbalance, "bar", 6)]
        if is_settled:
            running = list(accumulate(row.amount_kurus for row in hours))
            series.append(web.Series(msg("Amount so far"), running, places=2, right=True))
        labels = month_labels(statement.run)
        yield web.Chart(msg("Imbalance by hour"), series, labels=labels, unit="MWh", right_unit="TL")
        yield _cost_chart(hours) if is_settled else None
        terms = [
            ("group_imbalance_wh", msg("Group")),
            ("own_imbalance_wh", msg("Own")),
            ("supply_wh", msg("Supply")),
            ("withdrawal_wh", msg("Withdrawal")),
            ("contracts_wh", msg("Bilateral")),
            ("day_ahead_wh", msg("Day-ahead")),
            ("intraday_wh", msg("Intraday")),
            ("regulation_wh", msg("YAT − YAL")),
            *([("demand_reserve_wh", msg("Reserve"))] if any(row.demand_reserve_wh for row in hours) else []),
        ]
        yield web.Table(
            msg("Hours: energy gained is positive"),
            hours,
            [
                Column("day", msg("Day")),
                hour_column(link=lambda row: web.url("statements:sources", statement.pk, row.day, row.hour)),
                Column("amount_kurus", msg("Amount"), "lira", total=True, link=_formula_page),
                *(energy_column(name, label) for name, label in terms),
            ],
            page_size=24,
        )


def _cost_chart(hours: list[volumes.PositionHour]) -> web.Block:
    days = {day: sum(row.cost_kurus for row in rows) for day, rows in groupby(hours, lambda row: row.day)}
    series = [web.Series(msg("Cost"), list(days.values()), "bar", 2)]
    return web.Chart(msg("Cost of imbalance by day"), series, labels=[f"{day:%d.%m}" for day in days], unit="TL")


def _formula_page(row: volumes.PositionHour) -> str | None:
    return web.url("statements:hour", row.line_id, row.day, row.hour) if row.line_id else None


class Group(_StatementPage):
    title = msg("Shares in the group's imbalance")

    def parts(self, statement: Statement) -> web.Blocks:
        if not (rows := shares.of_statement(statement)):
            yield web.Note(msg("This participant shared no balance responsible group with others in this month."))
            return
        yield web.Table(
            msg("Shares"),
            rows,
            [
                Column("member.name", msg("Member")),
                Column("amount_kurus", msg("Share"), "lira", total=True),
                energy_column("volume_wh", msg("Net imbalance")),
                Column("alone_kurus", msg("Outside a group"), "lira", total=True),
                Column(lambda row: row.amount_kurus - row.alone_kurus, msg("Gain from the group"), "lira", total=True),
                Column("statement.participant.code", msg("Group")),
                Column("zone.code", msg("Zone")),
            ],
            help=msg("Each member's own imbalance at the group's price. Only the leader is invoiced (DUY 111)."),
        )
        members = {row.member.code: row.member.name for row in rows}
        code = self.choose("member", msg("Member"), list(members.items())) if len(members) > 1 else min(members)
        yield web.Table(
            msg("Hours of {name}", name=members[code]),
            [row for row in shares.hours_of(statement, code) if row.volume_wh or row.amount_kurus],
            [
                Column("day", msg("Day")),
                hour_column(),
                Column("zone", msg("Zone")),
                energy_column("volume_wh", msg("Imbalance")),
                Column("amount_kurus", msg("Share"), "lira", total=True),
            ],
            empty=msg("It was in balance in every hour."),
            page_size=24,
        )


class Pdf(web.Page):
    roles = READERS

    def get(self, request: HttpRequest, *args: object, **kwargs: object) -> HttpResponse:
        statement = queries.statement(actor=self.actor, statement_id=self.kwargs["pk"])
        return web.download(files.pdf(statement), files.name(statement, "pdf"))


class Xlsx(web.Page):
    roles = READERS

    def get(self, request: HttpRequest, *args: object, **kwargs: object) -> HttpResponse:
        statement = queries.statement(actor=self.actor, statement_id=self.kwargs["pk"])
        return web.download(files.xlsx(statement), files.name(statement, "xlsx"), Format.XLSX.content_type)


class MyGroup(Group):
    roles, picker = (Role.PARTICIPANT,), "month"


class MyLines(Lines):
    roles, picker = (Role.PARTICIPANT,), "month"


class MyVolumes(Volumes):
    roles, picker = (Role.PARTICIPANT,), "month"


class MyImbalance(Imbalance):
    roles, picker = (Role.PARTICIPANT,), "month"
