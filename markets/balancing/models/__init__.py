"""The balancing market's tables. Importing each module registers its own."""

from markets.balancing.models import instructions, submissions

__all__ = ["instructions", "submissions"]
