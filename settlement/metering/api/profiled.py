"""Profiled meters and profiles (DUY 83)."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from mms.core import api
from mms.core.actors import Role
from settlement.metering import imports, operations
from settlement.metering.api.readings import MeterListQuery, MeterMonthQuery
from settlement.metering.models import Profile, ProfiledTotal
from settlement.metering.queries import profiled as queries
from settlement.metering.rules.readings import Timing
from settlement.metering.rules.series import unpack

_READERS = (Role.METER_READER, Role.MARKET_OPERATOR)


class ProfiledMetersQuery(MeterListQuery):
    only_missing = api.Flag(default=False)


class TotalStatusShape(api.Shape):
    meter = api.Text()
    profile_group = api.Text()
    version = api.Whole(help_text="0 while nothing is read.")
    supply_kwh = api.Units(places=3, source="supply_wh", allow_null=True)
    withdrawal_kwh = api.Units(places=3, source="withdrawal_wh", allow_null=True)


class TotalVersionShape(api.Shape):
    version = api.Whole()
    timing = api.Choice(Timing)
    received_at = api.Instant()
    received_from = api.Text()
    supply_kwh = api.Units(places=3, source="supply_wh")
    withdrawal_kwh = api.Units(places=3, source="withdrawal_wh")


class LoadProfileShape(api.Shape):
    profile_group = api.Text(source="group")
    version = api.Whole(read_only=True)
    weights = serializers.ListField(child=api.Units(places=6), source="weights_e6", max_length=745)


def _shown(profile: Profile) -> dict[str, object]:
    return {"group": profile.group, "version": profile.version, "weights_e6": unpack(profile.weights_e6).tolist()}


class MonthList(api.Endpoint):
    roles = _READERS

    @api.handles(query=ProfiledMetersQuery, returns=TotalStatusShape, windowed=True)
    def get(self, month: date, limit: int, after: str = "", **asked: Any) -> api.Window:
        """List the month's profiled meters to read, by code (DUY 81(3))."""
        rows = queries.month_list(actor=self.actor, month=month, after=after, limit=limit, **asked)
        return api.Window(rows, queries.matching(actor=self.actor, month=month, **asked), limit, "meter")


class Versions(api.Endpoint):
    roles = _READERS

    @api.handles(query=MeterMonthQuery, returns=TotalVersionShape, paged=True)
    def get(self, meter: str, month: date) -> QuerySet[ProfiledTotal]:
        """List the versions of a profiled meter's total, newest first."""
        return queries.versions(actor=self.actor, code=meter, month=month)


class Profiles(api.Endpoint):
    roles = (*_READERS, Role.PARTICIPANT)

    @api.handles(returns=LoadProfileShape, many=True)
    def get(self, month: date) -> list[dict[str, object]]:
        """List the month's profiles."""
        return [_shown(row) for row in queries.profiles(actor=self.actor, month=month)]

    @api.handles(body=LoadProfileShape, returns=LoadProfileShape, status=201)
    def post(self, month: date, group: str, weights_e6: list[int]) -> dict[str, object]:
        """Enter a group's weight for each hour of the month, as the market operator."""
        return _shown(operations.set_profile(actor=self.actor, group=group, month=month, weights_e6=weights_e6))


class TotalsFile(api.ImportEndpoint):
    roles, importer = (Role.METER_READER,), imports.TOTALS


class ProfilesFile(api.ImportEndpoint):
    roles, importer = (Role.MARKET_OPERATOR,), imports.PROFILES
