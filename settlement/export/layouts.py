"""What a month's folder may hold beyond the upload pages' files. Every file and column added here is optional."""

from dataclasses import replace
from enum import StrEnum

from markets.balancing import files as balancing
from markets.dayahead import imports as dayahead
from markets.intraday import imports as intraday
from mms.core.quantities import FACTOR_PLACES
from mms.core.tables import Choice, Code, Column, Day, Instant, Integer, Layout, Number, Text
from mms.core.text import msg
from registration import imports as register
from settlement.metering import imports as metering

LIMITATIONS = "LIMITATIONS.txt"
SETTLED_STATEMENTS = "settled/statements.csv"
SETTLED_PRICES = "settled/prices.csv"


class Action(StrEnum):
    PLACE = "place"
    CHANGE = "change"
    CANCEL = "cancel"
    DEACTIVATE = "deactivate"
    REACTIVATE = "reactivate"


def _extended(layout: Layout, *columns: Column) -> Layout:
    return replace(layout, columns=(*layout.columns, *columns))


def _columns(layout: Layout, *names: str) -> tuple[Column, ...]:
    return tuple(column for column in layout.columns if column.name in names)


_VALID_FROM, _VALID_TO = _PERIOD = _columns(register.UNITS, "valid_from", "valid_to")
_FROM_DAY = replace(_VALID_FROM, optional=False)

OPENING = Layout("opening", msg("Opening"), (Column("first_day", Day(), msg("First delivery day")),))
ZONES = Layout("zones", msg("Zones"), (Column("zone", Code(), msg("Zone")),))
RULES = Layout(
    "rules",
    msg("Entered rule values"),
    (
        Column("parameter", Text(), msg("Parameter")),
        _FROM_DAY,
        Column("value", Text(), msg("Value")),
        Column("source", Text(1000), msg("Source"), optional=True, default="Replay"),
    ),
)
MEMBERSHIPS = Layout(
    "memberships",
    msg("Memberships"),
    (Column("member", Code(), msg("Member")), Column("leader", Code(), msg("Group leader")), *_PERIOD),
)
DAY_AHEAD_PERIODS = Layout(
    "day_ahead_periods", msg("Day-ahead participation"), (*_columns(register.UNITS, "participant"), *_PERIOD)
)
UNIT_CHANGES = Layout(
    "unit_changes",
    msg("Changes to units"),
    (*_columns(register.UNITS, "unit", "participant", "balancing", "capacity_mw"), _FROM_DAY),
)
SHARES = Layout(
    "interconnection_shares",
    msg("Shares of interconnections"),
    (
        *_columns(register.UNITS, "unit", "participant"),
        Column("share", Number(FACTOR_PLACES), msg("Share"), field="shares"),
        _VALID_FROM,
    ),
)
METER_PERIODS = Layout(
    "meter_periods", msg("Registered meters"), (*_columns(register.METERS, "meter", "profile_group"), *_PERIOD)
)
METERS = _extended(register.METERS, _VALID_TO)
GRID_METERS = Layout(
    "grid_meters",
    msg("Transmission configuration"),
    (*_columns(register.METERS, "meter", "transformer_loss", "line_loss"), *_PERIOD),
)
DAY_AHEAD_ORDERS = _extended(dayahead.LAYOUT, Column("submission", Code(), msg("Submission"), optional=True))
INTRADAY_ORDERS = _extended(
    intraday.LAYOUT, Column("action", Choice(Action), msg("Action"), optional=True, default=Action.PLACE)
)
INSTRUCTIONS = _extended(
    balancing.INSTRUCTIONS,
    Column("issued", Instant(), msg("Issued"), optional=True),
    Column("agreed_mw", Integer(), msg("Agreed power (MW)"), optional=True),
    Column("agreed_start", Instant(), msg("Agreed start"), optional=True),
    Column("agreed_end", Instant(), msg("Agreed end"), optional=True),
)
CORRECTED_READINGS = replace(metering.LAYOUT, name="corrected_readings")
