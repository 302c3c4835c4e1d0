"""Trade zones and meter readers' regions."""

from django.db.models import QuerySet

from mms.core import api
from mms.core.actors import USER_ROLES
from registration.models import Region, Zone
from registration.operations import areas
from registration.queries import directory, register


class Area(api.Shape):
    code = api.Text()
    name = api.Text()


class Zones(api.Endpoint):
    roles = USER_ROLES

    @api.handles(returns=Area, many=True)
    def get(self) -> list[Zone]:
        """List the trade zones."""
        return register.zones()

    @api.handles(body=Area, returns=Area, status=201)
    def post(self, code: str, name: str) -> Zone:
        """Add a trade zone."""
        return areas.add_zone(actor=self.actor, code=code, name=name)


class Regions(api.Endpoint):
    roles = USER_ROLES

    @api.handles(returns=Area, many=True)
    def get(self) -> QuerySet[Region]:
        """List the meter reading regions."""
        return directory.regions()

    @api.handles(body=Area, returns=Area, status=201)
    def post(self, code: str, name: str) -> Region:
        """Add a meter reading region."""
        return areas.add_region(actor=self.actor, code=code, name=name)
