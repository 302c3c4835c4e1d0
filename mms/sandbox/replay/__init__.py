"""Plays a market month from its files, through the importers, operations and timetable of a live market."""

from mms.sandbox.replay.case import Case, read_case
from mms.sandbox.replay.playing import play
from mms.sandbox.replay.results import departures, result_files

__all__ = ["Case", "departures", "play", "read_case", "result_files"]
