"""What the endpoints of reactive power, black start and leasing share."""

from markets.ancillary.rules.charges import Charge
from mms.core import api
from registration.models import Unit


class GridInputShape(api.Shape):
    name = api.Wording()
    value = api.Wording()


class GridChargeShape(api.Shape):
    unit = api.Text()
    item = api.Text()
    title = api.Wording()
    day = api.Day(allow_null=True)
    hour = api.Whole(allow_null=True)
    amount = api.Lira(source="amount_kurus", help_text="Positive if the provider receives it.")
    formula = api.Text()
    inputs = GridInputShape(many=True)
    article = api.Text()


def shown(charges: list[Charge]) -> list[dict[str, object]]:
    codes = {unit.pk: unit.code for unit in Unit.objects.filter(pk__in={charge.unit_id for charge in charges})}
    return [
        {
            **{name: getattr(charge, name) for name in ("item", "title", "day", "hour", "amount_kurus", "formula")},
            "article": charge.article,
            "unit": codes[charge.unit_id or 0],
            "inputs": [{"name": name, "value": value} for name, value in charge.inputs],
        }
        for charge in charges
    ]
