"""The balancing market's tables. Importing each module registers its own."""

from markets.balancing.models import changes, desk, instructions, submissions

__all__ = ["changes", "desk", "instructions", "submissions"]
