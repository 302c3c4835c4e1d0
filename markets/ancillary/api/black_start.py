"""Black start over the REST API."""

from datetime import date
from typing import Any

from markets.ancillary.api.charges import ServiceChargeShape, shown
from markets.ancillary.models.grid import BlackStartFinding
from markets.ancillary.operations import black_start as operations
from markets.ancillary.queries import black_start as queries
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.black_start import Finding
from mms.core import api
from mms.core.actors import Role


class BlackStartFindingShape(api.Shape):
    unit = api.Text(max_length=32)
    day = api.Day()
    finding = api.Choice(Finding)
    details = api.Text()
    excuse = api.Text(required=False, allow_blank=True)
    tariff = api.Lira(source="tariff_kurus", required=False, help_text="TL/MW a year; needed for a violation.")


class BlackStartUseShape(api.Shape):
    unit = api.Text(max_length=32)
    day = api.Day()
    fuel = api.Units(3, source="fuel_e3", required=False)
    fuel_price = api.Lira(source="fuel_price_kurus", required=False)
    energy = api.Energy(source="energy_wh", required=False)


class Findings(api.Endpoint):
    roles = READERS

    @api.handles(query=api.MonthQuery, returns=BlackStartFindingShape, many=True)
    def get(self, month: date) -> list[BlackStartFinding]:
        """List a month's black starts and failures."""
        return queries.findings(actor=self.actor, month=month)

    @api.handles(body=BlackStartFindingShape, returns=BlackStartFindingShape, status=201)
    def post(self, **terms: Any) -> BlackStartFinding:
        """Record a black start or a failure."""
        return operations.record_finding(actor=self.actor, **terms)


class Uses(api.Endpoint):
    roles = (Role.PARTICIPANT, Role.SYSTEM_OPERATOR)

    @api.handles(body=BlackStartUseShape)
    def post(self, **terms: Any) -> None:
        """Declare the fuel or electricity that a black start used."""
        operations.declare_use(actor=self.actor, **terms)


class Charges(api.Endpoint):
    roles = READERS

    @api.handles(query=api.MonthQuery, returns=ServiceChargeShape, many=True)
    def get(self, month: date) -> list[dict[str, object]]:
        """List a month's black-start payments and fees, with the working."""
        return shown(queries.own_charges(actor=self.actor, month=month))
