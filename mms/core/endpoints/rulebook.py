"""The rulebook. Values are strings, in the unit that stands beside them."""

from datetime import date, time
from decimal import Decimal
from typing import Any

from rest_framework import serializers

from mms.core import api, clock, quantities, rulebook
from mms.core.actors import Role
from mms.core.errors import refusal
from mms.core.parameters import Parameter, Rules, Since
from mms.core.rules.eras import Dating
from mms.core.text import msg


class RulebookQuery(api.Shape):
    day = api.Day(required=False, help_text="The delivery day; by default today.")


class RuleValueShape(api.Shape):
    first_day = api.Day()
    value = api.Text(max_length=100, help_text="Such as `3400.00`, `12:30` or `true`.")

    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        """`source` is also an attribute of every serializer, so it cannot be declared as the others are."""
        return super().get_fields() | {"source": api.Text(max_length=200)}


class ParameterShape(api.Shape):
    key = api.Text()
    title = api.Wording()
    unit = api.Text(allow_blank=True)
    in_force = RuleValueShape()
    is_ours = api.Flag(help_text="The value in force is our ruling: no text sets it.")
    history = RuleValueShape(many=True)


class RuleSubjectShape(api.Shape):
    title = api.Wording()
    rule = api.Wording()
    first_day = api.Day(allow_null=True)
    next_change = api.Day(allow_null=True)
    sources = serializers.ListField(child=api.Text())
    dating = api.Choice(Dating)


def _entry(parameter: Parameter[Any], since: Since[Any]) -> dict[str, object]:
    value = quantities.to_decimal(since.value, 2) if rulebook.is_money(parameter) else since.value
    written = f"{value:%H:%M}" if isinstance(value, time) else str(value).lower()
    return {"first_day": since.first_day, "value": written, "source": since.source}


def _describe(parameter: Parameter[Any], rules: Rules) -> dict[str, object]:
    return {
        "key": parameter.key,
        "title": parameter.title,
        "unit": parameter.unit.replace("kuruş", "TL"),
        "in_force": _entry(parameter, rules.entry(parameter)),
        "is_ours": parameter.is_ours(rules.entry(parameter)),
        "history": [_entry(parameter, since) for since in rules.history(parameter)],
    }


def _read(parameter: Parameter[Any], written: str) -> Any:
    kind = type(parameter.history[0].value)
    fields: dict[type, serializers.Field[Any, Any, Any, Any]] = {
        bool: api.Flag(),
        time: serializers.TimeField(input_formats=["%H:%M"]),
        Decimal: serializers.DecimalField(max_digits=20, decimal_places=8),
        int: api.Lira() if rulebook.is_money(parameter) else api.Whole(),
    }
    try:
        value = (fields.get(kind) or api.Choice(kind)).run_validation(written)
    except serializers.ValidationError as error:
        raise refusal(msg("The value cannot be read. {cause}", cause=next(iter(error.detail))), field="value") from None
    return Decimal(f"{value.normalize():f}") if kind is Decimal else value


class Rulebook(api.Endpoint):
    roles = api.PUBLIC

    @api.handles(query=RulebookQuery, returns=ParameterShape, many=True)
    def get(self, day: date | None = None) -> list[dict[str, object]]:
        """List every limit, rate and deadline, with its value on a day and its history."""
        rules = rulebook.on(day or clock.today())
        return [_describe(parameter, rules) for parameter in rulebook.all_parameters().values()]


class Subjects(api.Endpoint):
    roles = api.PUBLIC

    @api.handles(query=RulebookQuery, returns=RuleSubjectShape, many=True)
    def get(self, day: date | None = None) -> list[dict[str, object]]:
        """List the rules that have changed over the years, in plain words, as they hold on a day."""
        rules = rulebook.on(day or clock.today())
        return [
            {
                "title": subject.title,
                "rule": subject.words(rules),
                "first_day": subject.first_day(rules),
                "next_change": subject.next_change(rules),
                "sources": subject.sources(rules),
                "dating": subject.dating,
            }
            for subject in rulebook.subjects()
        ]


class Values(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=RuleValueShape, returns=ParameterShape, status=201)
    def post(self, key: str, first_day: date, value: str, source: str) -> dict[str, object]:
        """Give a parameter a new value from a future delivery day."""
        parameter = rulebook.find(key)
        rulebook.enter_value(
            actor=self.actor, parameter=parameter, first_day=first_day, value=_read(parameter, value), source=source
        )
        return _describe(parameter, rulebook.on(first_day))
