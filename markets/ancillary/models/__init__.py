"""The ancillary services' tables. Importing each module registers its own."""

from markets.ancillary.models import agreements, demand, frequency, grid, monitoring, tenders

__all__ = ["agreements", "demand", "frequency", "grid", "monitoring", "tenders"]
