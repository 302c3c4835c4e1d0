"""What changes in metering: hourly readings, monthly totals and profiles."""

from settlement.metering.operations._arrival import Receipt, require_month
from settlement.metering.operations.profiled import set_profile, submit_totals
from settlement.metering.operations.readings import report_missing, submit_day, submit_month, submit_readings

__all__ = [
    "Receipt",
    "report_missing",
    "require_month",
    "set_profile",
    "submit_day",
    "submit_month",
    "submit_readings",
    "submit_totals",
]
