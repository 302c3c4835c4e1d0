from mms.core.web import route
from registration.api import areas as areas_api
from registration.api import meters as meters_api
from registration.api import participants as participants_api
from registration.api import units as units_api
from registration.api import violations as violations_api
from registration.views import areas, groups, meters, participants, units, violations

PAGES = [
    route("register/participants/", participants.Participants, "participants"),
    route("register/new-participant/", participants.NewParticipant, "new-participant"),
    route("register/participants/<str:code>/", participants.ParticipantFile, "participant"),
    route("register/company/", participants.MyCompany, "company"),
    route("register/groups/", groups.Groups, "groups"),
    route("register/units/", units.Units, "units"),
    route("register/new-unit/", units.NewUnit, "new-unit"),
    route("register/units/<str:code>/", units.UnitFile, "unit"),
    route("register/meters/", meters.Meters, "meters"),
    route("register/new-meter/", meters.NewMeter, "new-meter"),
    route("register/meters/<str:code>/", meters.MeterFile, "meter"),
    route("register/areas/", areas.Areas, "areas"),
    route("register/warnings/", violations.Warnings, "warnings"),
    route("register/warnings/<id:warning_id>/", violations.OneWarning, "warning"),
    route("register/warnings/<id:warning_id>/report/", violations.Report, "warning-report"),
]

ENDPOINTS = [
    route("register/warnings/", violations_api.Warnings, "warnings"),
    route("register/warnings/<id:warning_id>/", violations_api.OneWarning, "warning"),
    route("register/warnings/<id:warning_id>/answer/", violations_api.Answer, "warning-answer"),
    route("register/warnings/<id:warning_id>/remedy/", violations_api.Remedy, "warning-remedy"),
    route("register/warnings/<id:warning_id>/report/", violations_api.Report, "warning-report"),
    route("register/participants/", participants_api.Participants, "participants"),
    route("register/participants/<str:code>/", participants_api.OneParticipant, "participant"),
    route("register/participants/<str:code>/end/", participants_api.ParticipantEnd, "participant-end"),
    route("register/participants/<str:code>/day-ahead/", participants_api.DayAhead, "day-ahead"),
    route("register/memberships/", participants_api.Memberships, "memberships"),
    route("register/memberships/<str:code>/end/", participants_api.MembershipEnd, "membership-end"),
    route("register/units/", units_api.Units, "units"),
    route("register/units/<str:code>/terms/", units_api.UnitChange, "unit-terms"),
    route("register/units/<str:code>/end/", units_api.UnitEnd, "unit-end"),
    route("register/meters/", meters_api.Meters, "meters"),
    route("register/meters/<str:code>/places/", meters_api.Places, "meter-places"),
    route("register/meters/<str:code>/places/end/", meters_api.PlaceRemoval, "meter-place-end"),
    route("register/meters/<str:code>/grid/", meters_api.Grid, "meter-grid"),
    route("register/meters/<str:code>/end/", meters_api.MeterEnd, "meter-end"),
    route("register/files/participants/", participants_api.ParticipantFile, "participant-file"),
    route("register/files/units/", units_api.UnitFile, "unit-file"),
    route("register/files/meters/", meters_api.MeterFile, "meter-file"),
    route("register/zones/", areas_api.Zones, "zones"),
    route("register/regions/", areas_api.Regions, "regions"),
]
