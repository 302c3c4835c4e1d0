"""A month's amounts with their working, in the same shape for every service."""

from markets.ancillary.queries.charges import unit_codes
from markets.ancillary.rules.charges import Charge
from markets.ancillary.rules.services import Service
from mms.core import api
from mms.core.text import show


class ServiceChargeInputShape(api.Shape):
    name = api.Wording()
    value = api.Text()


class ServiceChargeShape(api.Shape):
    unit = api.Text()
    service = api.Choice(Service)
    item = api.Text()
    title = api.Wording()
    day = api.Day(allow_null=True)
    hour = api.Whole(allow_null=True)
    amount = api.Lira(source="amount_kurus", help_text="Positive if the provider receives it.")
    formula = api.Text()
    inputs = ServiceChargeInputShape(many=True)
    article = api.Text()


def shown(charges: list[Charge]) -> list[dict[str, object]]:
    codes = unit_codes(charges)
    return [
        vars(charge)
        | {
            "unit": codes[charge.unit_id],
            "inputs": [{"name": name, "value": show(value)} for name, value in charge.inputs],
        }
        for charge in charges
    ]
