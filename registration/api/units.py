"""Settlement units."""

from datetime import date
from typing import Any

from django.db.models import QuerySet

from mms.core import api
from mms.core.actors import OPERATORS, Role
from mms.core.errors import refusal
from mms.core.quantities import FACTOR_PLACES
from mms.core.text import msg
from registration import imports
from registration.api import shapes
from registration.models import InterconnectionShare, TechnicalParameters, Unit, UnitRegistration
from registration.operations import units
from registration.queries import directory
from registration.rules.kinds import DEFAULT_ZONE, Connection, Fuel, UnitKind
from registration.rules.units import Category


class UnitNature(api.Shape):
    code = api.Text()
    name = api.Text(required=False)
    kind = api.Choice(UnitKind)
    connection = api.Choice(Connection)
    fuel = api.Choice(Fuel, required=False, allow_blank=True)
    zone = api.Text(default=DEFAULT_ZONE)
    category = api.Choice(Category, required=False, allow_blank=True)


class SettlementUnit(UnitNature):
    eic = api.Text(read_only=True)


class UnitTerms(shapes.ChangeFrom):
    participant = api.Text()
    capacity_mw = api.Units(places=3, source="capacity_kw")
    balancing = api.Flag(source="is_balancing", default=False)


class NewUnit(SettlementUnit, UnitTerms, shapes.Period):
    pass


class UnitEntry(UnitTerms, shapes.Period):
    unit = SettlementUnit()


class NewTerms(UnitTerms):
    replace_later = api.Flag(default=False, help_text="Drop what was entered for later days.")


class TechnicalValues(api.Shape):
    min_stable_mw = api.Units(places=3, source="min_stable_kw")
    ramp_up_mw_per_minute = api.Units(places=3, source="ramp_up_kw_per_minute")
    ramp_down_mw_per_minute = api.Units(places=3, source="ramp_down_kw_per_minute")
    start_minutes = api.Whole()
    min_up_minutes = api.Whole()
    min_down_minutes = api.Whole()


class TechnicalPeriod(TechnicalValues, shapes.Period):
    pass


class LineShare(api.Shape):
    participant = api.Text()
    share = api.Units(places=FACTOR_PLACES, source="share_e8")


class LineShares(shapes.ChangeFrom):
    shares = LineShare(many=True)


class LineSharePeriod(LineShare, shapes.Period):
    pass


class Technical(api.Endpoint):
    roles = (*OPERATORS, Role.PARTICIPANT)

    @api.handles(query=shapes.OnDay, returns=TechnicalPeriod, many=True)
    def get(self, code: str, day: date | None = None) -> QuerySet[TechnicalParameters]:
        """List a balancing unit's approved technical parameters."""
        return directory.technical_parameters(actor=self.actor, code=code, day=day)


class Shares(api.Endpoint):
    roles = (*OPERATORS, Role.PARTICIPANT)

    @api.handles(query=shapes.OnDay, returns=LineSharePeriod, many=True)
    def get(self, code: str, day: date | None = None) -> QuerySet[InterconnectionShare]:
        """List the shares in an interconnection. A participant gets its own."""
        return directory.interconnection_shares(actor=self.actor, day=day).filter(unit__code=code)

    @api.handles(body=LineShares)
    def post(self, shares: list[dict[str, Any]], **values: Any) -> None:
        """Share an interconnection among the participants that trade over it."""
        by_code = {share["participant"]: share["share_e8"] for share in shares}
        if len(by_code) != len(shares):
            raise refusal(msg("Name each participant once."), field="shares")
        units.share_interconnection(actor=self.actor, shares=by_code, **values)


class Units(api.Endpoint):
    roles = (*OPERATORS, Role.PARTICIPANT)

    @api.handles(query=shapes.OnDay, returns=UnitEntry, paged=True)
    def get(self, day: date | None = None) -> QuerySet[UnitRegistration]:
        """List the units, with whose account each stands in and when."""
        return directory.unit_registrations(actor=self.actor, day=day)

    @api.handles(body=NewUnit, returns=SettlementUnit, status=201)
    def post(self, fuel: Fuel | None = None, category: Category | None = None, **values: Any) -> Unit:
        """Register a unit."""
        return units.register_unit(actor=self.actor, fuel=fuel or None, category=category or None, **values)


class UnitChange(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=NewTerms, returns=SettlementUnit)
    def post(self, **values: Any) -> Unit:
        """Give a unit a new owner, capacity or balancing status from a day."""
        return units.change_unit(actor=self.actor, **values)


class UnitEnd(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=shapes.ChangeTo, returns=SettlementUnit)
    def post(self, code: str, valid_to: date, reason: str = "") -> Unit:
        """End a unit's registration."""
        return units.end_unit(actor=self.actor, code=code, valid_to=valid_to, reason=reason)


class UnitFile(api.ImportEndpoint):
    roles, importer, query = (Role.MARKET_OPERATOR,), imports.UNIT_FILE, shapes.ChangeFrom
