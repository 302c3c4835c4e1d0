"""Reads of metering. `volumes` serves settlement; `meters` is scoped to who is asking."""

from settlement.metering.queries.volumes import MonthVolumes, first_settled_day, month_volumes

__all__ = ["MonthVolumes", "first_settled_day", "month_volumes"]
