"""Megawatts in requests and answers."""

from typing import Any

from rest_framework import serializers

from markets.ancillary.rules.services import MAX_KW
from mms.core import api


class Power(api.Units):
    """MW, for kW."""

    places = 3

    def __init__(self, **common: Any) -> None:
        super().__init__(**{"min_value": 0, "max_value": MAX_KW, **common})


def powers(**common: Any) -> serializers.ListField:
    """One for each hour of a day, or for each period of a tender."""
    return serializers.ListField(child=Power(), max_length=25, **common)
