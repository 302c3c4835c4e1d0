"""Whole months at a time. For speed, energy here is whole Wh in arrays, not decimal strings."""

from datetime import date
from typing import Any

import numpy as np
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from mms.core import api
from mms.core.actors import Role
from mms.core.errors import refusal
from mms.core.text import msg
from settlement.metering import operations
from settlement.metering.api.readings import ReadingsReceiptShape
from settlement.metering.rules.series import MISSING, Series

_LARGEST = 10**15


@extend_schema_field({"type": "array", "items": {"type": "string"}})
class _Codes(serializers.Field[list[str], Any, Any, Any]):
    def to_internal_value(self, data: Any) -> list[str]:
        if not isinstance(data, list) or set(map(type, data)) - {str}:
            raise serializers.ValidationError(str(msg("Give a list of codes.")))
        return data


@extend_schema_field({"type": "array", "items": {"type": "integer", "minimum": 0}})
class _Totals(serializers.Field[list[int], Any, Any, Any]):
    def to_internal_value(self, data: Any) -> list[int]:
        return _whole_numbers(data)


@extend_schema_field({"type": "array", "items": {"type": "integer", "minimum": 0, "nullable": True}})
class _Hours(serializers.Field[Series, Any, Any, Any]):
    def to_internal_value(self, data: Any) -> Series:
        if isinstance(data, list) and None in data:
            _whole_numbers([wh for wh in data if wh is not None])
            return np.array([MISSING if wh is None else wh for wh in data], dtype=np.int64)
        return np.array(_whole_numbers(data), dtype=np.int64)


def _whole_numbers(data: object) -> list[int]:
    if not isinstance(data, list) or set(map(type, data)) - {int}:
        raise serializers.ValidationError(str(msg("Give a list of whole numbers of Wh.")))
    if data and (min(data) < 0 or max(data) > _LARGEST):
        index = next(index for index, wh in enumerate(data, 1) if not 0 <= wh <= _LARGEST)
        raise serializers.ValidationError(str(msg("Value {number} is negative or far too large.", number=index)))
    return data


class MeterSeriesShape(api.Shape):
    meter = api.Text(max_length=32)
    supply_wh = _Hours(help_text="One for each hour of the month; null keeps what is stored.")
    withdrawal_wh = _Hours(help_text="Null in the same hours.")


class MonthReadingsShape(api.Shape):
    meters = MeterSeriesShape(many=True, allow_empty=False)


class MonthTotalsShape(api.Shape):
    meters = _Codes()
    supply_wh = _Totals(help_text="In the order of `meters`.")
    withdrawal_wh = _Totals()


class MonthReadings(api.Endpoint):
    roles = (Role.METER_READER,)

    @api.handles(body=MonthReadingsShape, returns=ReadingsReceiptShape, status=201)
    def post(self, month: date, meters: list[dict[str, Any]]) -> operations.Receipt:
        """Submit hourly meters' whole months. About 200 meters fit one request."""
        series: dict[str, tuple[Series, Series]] = {}
        for row, each in enumerate(meters, 1):
            if each["meter"] in series:
                raise refusal(msg("Meter {code} is given twice.", code=each["meter"]), "DUY 81(4)", row=row)
            series[each["meter"]] = each["supply_wh"], each["withdrawal_wh"]
        return operations.submit_month(actor=self.actor, month=month, series_wh=series)


class MonthTotals(api.Endpoint):
    roles = (Role.METER_READER,)

    @api.handles(body=MonthTotalsShape, returns=ReadingsReceiptShape, status=201)
    def post(self, month: date, **columns: Any) -> operations.Receipt:
        """Submit profiled meters' totals for the month (DUY 83)."""
        return operations.submit_totals(actor=self.actor, month=month, **columns)
