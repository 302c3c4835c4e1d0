"""The page of a day's plan (DUY 44-46)."""

from datetime import date
from functools import partial

from markets.planning import operations
from markets.planning.models import Outcome, Plan
from markets.planning.queries import notified, results
from markets.planning.rules import parameters
from markets.planning.rules.kinds import GATE, OBJECTION_KIND, PLAN, OfferKind, Side
from markets.planning.views.day import PlanningPage
from mms.core import calendar, clock, rulebook, timetable, web
from mms.core.actors import Role
from mms.core.quantities import divide, price
from mms.core.text import Message, msg
from mms.core.web import Column, fields


def _foreseen(outcome: Outcome) -> web.Table:
    def column(label: Message, series: list[int], kind: str = "energy") -> Column:
        return Column(series.__getitem__, label, kind, total=True)

    labels = web.hour_labels(outcome.plan.day)
    columns = [
        Column(labels.__getitem__, msg("Hour")),
        column(msg("Schedules (GÜP)"), outcome.scheduled_wh),
        column(msg("Contracts"), outcome.contracted_wh),
        column(msg("Consumption forecast"), outcome.forecast_wh),
        column(msg("Imbalance (ÖEDM)"), outcome.foreseen_wh),
        column(msg("Amount"), outcome.amounts_kurus, "lira"),
    ]
    title = msg("Foreseen imbalance (ÖEDM) of {participant}", participant=outcome.participant.code)
    help = msg("Schedules plus contracts less the forecast. A surplus is sold to the system at SGÖF (DUY 97, 98).")
    return web.Table(title, list(range(len(labels))), columns, help=help, page_size=25)


class Results(PlanningPage):
    roles = notified.READERS
    title = msg("Day-ahead plan")

    def default_date(self) -> date:
        tomorrow = clock.today() + calendar.DAY
        return clock.today() if results.latest(clock.today()) and not results.latest(tomorrow) else tomorrow

    def planning_blocks(self) -> web.Blocks:
        labels, plan = web.hour_labels(self.day), results.latest(self.day)
        hour = Column(lambda row: labels[row.hour], msg("Hour"))
        if plan is None:
            due = timetable.due_at(PLAN, self.day)
            yield web.Note(msg("This day has not been planned yet. The plan is due at {time}.", time=due))
        else:
            yield from self._plan(plan, hour)
        totals = [
            Column("demand_wh", msg("Demand forecast"), "energy"),
            Column("price_kurus", msg("Price (SGÖF)"), "price"),
            Column("need_wh", msg("Notified deficit"), "energy"),
            Column("shortage_wh", msg("Shortage"), "energy"),
            Column("unbalanced_wh", msg("Left unbalanced"), "energy"),
        ]
        if takes_congestions := rulebook.on(self.day)[parameters.TAKES_CONGESTIONS]:
            totals += [
                Column("congestion_wh", msg("For congestion (tag 1)"), "energy"),
                Column("unrelieved_wh", msg("Unrelieved congestion"), "energy"),
            ]
        yield web.Table(msg("The system"), results.hours(self.day), [hour, *totals], page_size=25)
        if takes_congestions:
            yield from self._congestions()

    def _plan(self, plan: Plan, hour: Column) -> web.Blocks:
        is_final, until, outcome = hasattr(plan, "final"), results.objections_until(self.day), self._outcome()
        is_open, prices = not is_final and clock.now() < until, plan.prices_kurus
        yield web.Tiles(
            web.Tile(
                msg("Status"),
                msg("Final") if is_final else msg("Provisional"),
                note=msg("Version {version}", version=plan.version),
                tone="good" if is_final else "warn",
            ),
            web.Tile(msg("Average price (SGÖF)"), price(divide(sum(prices), len(prices)))),
            web.Tile(msg("Objections close in"), until, countdown=True) if is_open else None,
        )
        if outcome and is_open and self.actor.role is Role.PARTICIPANT and self.actor.duties:
            yield web.Buttons(web.Link(msg("Object"), web.url("core:object", OBJECTION_KIND, outcome.pk)))
        series = [web.Series("SGÖF", prices, "step", places=2)]
        yield web.Chart(msg("Day-ahead price (SGÖF)"), series, labels=web.hour_labels(self.day), unit="TL/MWh")
        if self.actor.role in notified.NOTIFIERS:
            yield self._instructions(hour)
        if outcome:
            yield _foreseen(outcome)

    def _outcome(self) -> Outcome | None:
        """A participant's own, or the one that the market operator chooses."""
        if self.actor.role not in notified.NOTIFIERS:
            return None
        found = results.outcomes(actor=self.actor, day=self.day)
        if self.actor.role is Role.PARTICIPANT:
            return found.first()
        codes = [(code, code) for code in found.values_list("participant__code", flat=True)]
        return found.filter(participant__code=self.choose("participant", msg("Participant"), codes)).first()

    def _instructions(self, hour: Column) -> web.Table:
        columns = [
            Column("unit.code", msg("Unit"), search=True),
            Column("kind", msg("Type"), choices=OfferKind),
            Column("side", msg("Side"), choices=Side),
            Column("tag", msg("Tag"), "number"),
            Column("energy_wh", msg("Energy"), "energy"),
            Column("offer_price_kurus", msg("Offer price"), "price"),
            Column("price_kurus", msg("Price"), "price"),
        ]
        issued = results.instructions(actor=self.actor, day=self.day)
        title = msg("Instructions") if self.actor.role is Role.PARTICIPANT else msg("Instructions to all participants")
        return web.Table(title, issued, [hour, *columns], empty=msg("No offer was accepted."))

    def _congestions(self) -> web.Blocks:
        columns = [
            Column(lambda row: ", ".join(row.unit_codes), msg("Units")),
            Column("first_hour", msg("First hour"), "number"),
            Column("last_hour", msg("Last hour"), "number"),
            Column("least_wh", msg("At least"), "energy"),
            Column("most_wh", msg("At most"), "energy"),
            Column("reason", msg("Reason")),
        ]
        yield web.Table(
            msg("Congestions"),
            notified.congestions(actor=self.actor, day=self.day),
            columns,
            empty=msg("No congestions to show for this day."),
        )
        if self.actor.role is Role.SYSTEM_OPERATOR and (
            self.request.method == "POST" or not timetable.is_past(GATE, self.day)
        ):
            form = {
                "unit_codes": fields.Choices(msg("Units"), [(code, code) for code in notified.unit_codes(self.day)]),
                "first_hour": fields.Whole(msg("First hour")),
                "last_hour": fields.Whole(msg("Last hour")),
                "least_wh": fields.Energy(msg("At least"), required=False),
                "most_wh": fields.Energy(msg("At most"), required=False),
                "reason": fields.Text(msg("Reason")),
            }
            enter = partial(operations.enter_congestion, actor=self.actor, day=self.day)
            yield web.Form(msg("New congestion"), form, submit=enter, folded=True)
