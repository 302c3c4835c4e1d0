"""The rulebook: the values in force on a day, and each parameter's history."""

from datetime import time
from decimal import Decimal
from enum import StrEnum
from functools import partial
from typing import Any

from mms.core import calendar, clock, rulebook, web
from mms.core.actors import Role
from mms.core.parameters import ALWAYS, Parameter, Rules
from mms.core.text import msg
from mms.core.web import Column, access, fields


def value_field(parameter: Parameter[Any]) -> fields.Field:
    """The field in which a value of this parameter is typed."""
    label, sample = msg("Value"), parameter.history[0].value
    if isinstance(sample, bool):
        return fields.Choice(label, {True: msg("Yes"), False: msg("No")})
    if isinstance(sample, StrEnum):
        return fields.Choice(label, type(sample))
    if isinstance(sample, time):
        return fields.Time(label)
    whole = fields.Lira if rulebook.is_money(parameter) else fields.Whole
    return (fields.Number if isinstance(sample, Decimal) else whole)(label, unit=rulebook.unit_of(parameter))


def _subjects(rules: Rules) -> web.Table:
    columns = [
        Column("title", msg("Subject")),
        Column(lambda subject: subject.words(rules), msg("Rule")),
        Column(lambda subject: subject.first_day(rules), msg("Since")),
        Column(lambda subject: subject.next_change(rules), msg("Changes on")),
        Column(lambda subject: "; ".join(subject.sources(rules)), msg("Source")),
        Column(lambda subject: subject.dating.label, msg("Dates")),
    ]
    note = msg("The texts contradict each other, so the delivery day decides which holds.")
    return web.Table(msg("What changes with the date"), rulebook.subjects(), columns, help=note)


class Rulebook(web.Page):
    roles = web.PUBLIC
    title = msg("Rulebook")
    subtitle = msg("Every limit, rate and deadline, as it holds on the chosen delivery day.")
    picker = "day"

    def blocks(self) -> web.Blocks:
        rules, parameters = rulebook.on(self.day), rulebook.all_parameters().values()
        columns = [
            Column("title", msg("Parameter"), link=lambda p: web.url("core:parameter", p.key)),
            Column(lambda p: rulebook.describe(p, rules[p]), msg("Value")),
            Column(lambda p: day if (day := rules.entry(p).first_day) != ALWAYS else None, msg("Since")),
            Column(lambda p: p.cite(rules.entry(p)), msg("Source")),
            Column(lambda p: web.Badge(msg("Ours"), "info") if p.is_ours(rules.entry(p)) else None, msg("Ruling")),
            Column(lambda p: web.Code(p.key), msg("Key")),
        ]
        yield _subjects(rules)
        yield web.Table(msg("Values in force"), parameters, columns, page_size=500)


class OneParameter(web.Page):
    roles = web.PUBLIC

    def blocks(self) -> web.Blocks:
        parameter, rules = rulebook.find(self.kwargs["key"]), rulebook.on(clock.today())
        self.title, self.subtitle, in_force = parameter.title, web.Code(parameter.key), rules.entry(parameter)
        yield web.Tiles(
            web.Tile(msg("Today"), rulebook.describe(parameter, in_force.value), note=parameter.cite(in_force))
        )
        if (actor := access.actor_of(self.request)) and actor.role is Role.MARKET_OPERATOR:
            yield web.Form(
                msg("Enter a future value"),
                {
                    "first_day": fields.Day(msg("First delivery day"), initial=rules.day + 2 * calendar.DAY),
                    "value": value_field(parameter),
                    "source": fields.Text(msg("Source"), help=msg("The decision or article that sets it.")),
                },
                partial(rulebook.enter_value, actor=self.actor, parameter=parameter),
                button=msg("Enter the value"),
                done=msg("The value was entered, and announced to everybody."),
            )
        columns = [
            Column(lambda since: msg("The beginning") if since.first_day == ALWAYS else since.first_day, msg("Since")),
            Column(lambda since: rulebook.describe(parameter, since.value), msg("Value")),
            Column(parameter.cite, msg("Source")),
            Column(lambda since: web.Badge(msg("In force"), "good") if since is in_force else None, msg("Status")),
        ]
        yield web.Table(msg("History"), rules.history(parameter)[::-1], columns)
