"""The register. Codes and names identify; every other fact has its period of validity."""

from registration.models.applications import (
    Agreement,
    AgreementAcceptance,
    Application,
    ApplicationDocument,
    ApplicationStep,
    GroupApplication,
)
from registration.models.meters import GridMeter, Meter, MeterInspection, UnitMeter, search_key
from registration.models.participants import DayAheadParticipation, Membership, Participant, Region, Zone
from registration.models.standing import Assignment, AuthorityReport, Restriction, Sanction, WrittenWarning
from registration.models.switching import RegionUnit, Switch, SwitchIndex
from registration.models.unit_requests import BalancingApplication, UnitApplication, UnitPaper
from registration.models.units import InterconnectionShare, TechnicalFields, TechnicalParameters, Unit, UnitRegistration
from registration.models.users import Invitation, User

__all__ = [
    "Agreement",
    "AgreementAcceptance",
    "Application",
    "ApplicationDocument",
    "ApplicationStep",
    "Assignment",
    "AuthorityReport",
    "BalancingApplication",
    "DayAheadParticipation",
    "GridMeter",
    "GroupApplication",
    "InterconnectionShare",
    "Invitation",
    "Membership",
    "Meter",
    "MeterInspection",
    "Participant",
    "Region",
    "RegionUnit",
    "Restriction",
    "Sanction",
    "Switch",
    "SwitchIndex",
    "TechnicalFields",
    "TechnicalParameters",
    "Unit",
    "UnitApplication",
    "UnitMeter",
    "UnitPaper",
    "UnitRegistration",
    "User",
    "WrittenWarning",
    "Zone",
    "search_key",
]
