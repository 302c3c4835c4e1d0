"""Tags and filters: `{% load mms %}`."""

from collections.abc import Callable
from decimal import Decimal

from django import template
from django.utils.safestring import SafeString

from mms.core import quantities, text
from mms.core.web import display
from mms.core.web.block import Block, Scene
from mms.core.web.frame import Frame

register = template.Library()


def _figure_filter(figure: Callable[[int], object]) -> Callable[[int | str | None], str]:
    return lambda units: "–" if units is None or isinstance(units, str) else str(figure(units))


for _figure in (quantities.lira, quantities.price, quantities.energy, quantities.volume, quantities.factor):
    register.filter(_figure.__name__, _figure_filter(_figure))
register.filter("number", _figure_filter(lambda value: quantities.number(Decimal(value))))
register.filter("show", display.html)
register.filter("month", display.month_name)
register.filter("wording", text.in_my_language)


@register.simple_tag(takes_context=True)
def render(context: template.RequestContext, block: Block | None) -> SafeString:
    return block.render(context.get("scene") or Scene(context.request)) if block else SafeString()


@register.simple_tag(takes_context=True)
def get_frame(context: template.RequestContext) -> Frame:
    return Frame(context.request)
