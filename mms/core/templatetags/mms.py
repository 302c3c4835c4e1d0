"""Tags and filters: `{% load mms %}`."""

from collections.abc import Callable, Mapping
from decimal import Decimal

from django import template
from django.apps import apps
from django.template.base import FilterExpression, Parser, Token, token_kwargs
from django.utils.html import conditional_escape, escape
from django.utils.safestring import SafeString, mark_safe

from mms.core import citations, quantities, text
from mms.core.web import display
from mms.core.web.block import Block, Scene
from mms.core.web.frame import Frame

register = template.Library()


def _figure_filter(figure: Callable[[int], object]) -> Callable[[int | str | None], str]:
    return lambda units: "–" if units is None or isinstance(units, str) else str(figure(units))


for _figure in (quantities.lira, quantities.price, quantities.energy, quantities.volume, quantities.factor):
    register.filter(_figure.__name__, _figure_filter(_figure))
register.filter("number", _figure_filter(lambda value: quantities.number(Decimal(value))))
register.filter("citation", citations.worded)
register.filter("show", display.html)
register.filter("month", display.month_name)
register.filter("wording", text.in_my_language)


@register.simple_tag(takes_context=True)
def render(context: template.RequestContext, block: Block | None) -> SafeString:
    return block.render(context.get("scene") or Scene(context.request)) if block else SafeString()


@register.simple_tag(takes_context=True)
def get_frame(context: template.RequestContext) -> Frame:
    return Frame(context.request)


class Msg(template.Node):
    """`{% msg "Rows {first}–{last}" first=1 last=count|number %}` is Python's `msg`. `as name` at its end keeps it."""

    def __init__(self, message: text.Message, values: Mapping[str, FilterExpression], name: str) -> None:
        self.message, self._values, self._name = message, values, name

    def render(self, context: template.Context) -> str:
        values = {gap: value.resolve(context) for gap, value in self._values.items()}
        shown = {gap: value if isinstance(value, str) else text.show(value) for gap, value in values.items()}
        worded = mark_safe(
            escape(self.message.wording).format_map({k: conditional_escape(v) for k, v in shown.items()})
        )
        if not self._name:
            return worded
        context[self._name] = worded
        return ""


@register.tag
def msg(parser: Parser, token: Token) -> Msg:
    _, literal, *rest = token.split_contents()
    values = token_kwargs(rest, parser)
    if literal[0] not in "\"'" or (rest and (len(rest) != 2 or rest[0] != "as")):
        raise template.TemplateSyntaxError(f"Not a literal text, its gaps and perhaps `as name`: {token.contents}")
    assert parser.origin is not None
    app = apps.get_app_config(str(parser.origin.template_name).partition("/")[0])
    return Msg(text.Message(literal[1:-1], module=app.name), values, rest[1] if rest else "")
