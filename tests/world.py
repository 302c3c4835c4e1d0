"""Puts invented companies, units and users straight into the register."""

import os
from datetime import date, time
from pathlib import Path

import pytest

from mms.core import calendar
from mms.core.actors import Duty, Role
from mms.core.models import Market, RuleEntry
from registration.models import (
    DayAheadParticipation,
    GridMeter,
    Membership,
    Meter,
    Participant,
    Unit,
    UnitMeter,
    UnitRegistration,
    User,
    Zone,
)
from settlement.collateral.rules.parameters import IN_FORCE

DAY = date(2024, 2, 1)
EVE = date(2024, 1, 31)
MORNING = calendar.at(EVE, time(9))
SINCE = date(2009, 1, 1)


def shared_folder():
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("The folder of outside data is not beside the checkout.")
    return folder


def at(day, hour, minute=0):
    return calendar.at(day, time(hour, minute))


def open_market(first_day=DAY):
    """A market that asks for no collateral, until `require_collateral`."""
    zone()
    require_collateral(False)
    return Market.objects.create(id=1, first_day=first_day, is_sandbox=True)


def require_collateral(value=True):
    first_day = IN_FORCE.history[-1].first_day
    RuleEntry.objects.create(
        key=IN_FORCE.key, first_day=first_day, value=str(value), source="A test", entered_at=MORNING
    )


def zone(code="TR1"):
    return Zone.objects.get_or_create(code=code, defaults={"name": code})[0]


def participant(code, *, licence="generation", day_ahead=True, leader=None):
    company = Participant.objects.create(code=code, name=f"Örnek {code} A.Ş.", licence=licence, valid_from=SINCE)
    if day_ahead:
        DayAheadParticipation.objects.create(participant=company, valid_from=SINCE)
    if leader:
        Membership.objects.create(member=company, leader=leader, valid_from=SINCE)
    return company


def unit(code, owner, *, kind="generation", connection="transmission", fuel="gas", mw=1000, balancing=True, area="TR1"):
    fuel = fuel if kind == "generation" else ""
    plant = Unit.objects.create(code=code, name=code, kind=kind, connection=connection, fuel=fuel, zone=zone(area))
    UnitRegistration.objects.create(
        unit=plant, participant=owner, capacity_kw=mw * 1000, is_balancing=balancing, valid_from=SINCE
    )
    return plant


def meter(code, plant, *, sign=1, grid=True, region=None, **losses):
    device = Meter.objects.get_or_create(code=code, defaults={"valid_from": SINCE, "region": region})[0]
    UnitMeter.objects.create(meter=device, unit=plant, sign=sign, valid_from=SINCE, **losses)
    if grid:
        GridMeter.objects.get_or_create(meter=device, defaults={"valid_from": SINCE, **losses})
    return device


def user(who):
    """The user of a participant, with every duty, or of an operator's or meter reader's `Role`."""
    if isinstance(who, Role):
        return User.objects.get_or_create(username=who.value, role=who)[0]
    defaults = {"role": Role.PARTICIPANT, "participant": who, "duties": list(Duty)}
    return User.objects.get_or_create(username=who.code.lower(), defaults=defaults)[0]


def actor(who):
    return user(who).actor
