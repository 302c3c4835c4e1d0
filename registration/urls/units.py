from mms.core.web import route
from registration.api import meters, units
from registration.api import unit_requests as api
from registration.views import unit_requests as views

_UNIT = "register/unit-applications/<id:application_id>/"
_BALANCING = "register/balancing-applications/<id:application_id>/"

PAGES = [
    route("register/unit-applications/", views.UnitApplications, "unit-applications"),
    route(_UNIT, views.OneUnitApplication, "unit-application"),
    route(f"{_UNIT}documents/<str:kind>/", views.UnitPaper, "unit-paper"),
    route("register/balancing-applications/", views.BalancingApplications, "balancing-applications"),
    route(_BALANCING, views.OneBalancingApplication, "balancing-application"),
    route(f"{_BALANCING}document/", views.BalancingPaper, "balancing-paper"),
]

ENDPOINTS = [
    route("register/unit-applications/", api.UnitApplications, "unit-applications"),
    route(f"{_UNIT}documents/<str:kind>/", api.UnitPaper, "unit-paper"),
    route(f"{_UNIT}countersign/", api.Countersignature, "unit-countersign"),
    route(f"{_UNIT}withdraw/", api.UnitWithdrawal, "unit-withdraw"),
    route(f"{_UNIT}refuse/", api.UnitRefusal, "unit-refuse"),
    route(f"{_UNIT}complete/", api.Completion, "unit-complete"),
    route("register/balancing-applications/", api.BalancingApplications, "balancing-applications"),
    route(f"{_BALANCING}document/", api.BalancingPaper, "balancing-paper"),
    route(f"{_BALANCING}approve/", api.BalancingApproval, "balancing-approve"),
    route(f"{_BALANCING}refuse/", api.BalancingRefusal, "balancing-refuse"),
    route(f"{_BALANCING}withdraw/", api.BalancingWithdrawal, "balancing-withdraw"),
    route("register/units/<str:code>/technical-parameters/", units.Technical, "unit-technical-parameters"),
    route("register/units/<str:code>/shares/", units.Shares, "unit-shares"),
    route("register/tested-meters/", meters.TestedMeters, "tested-meters"),
    route("register/meters/<str:code>/tests/", meters.Inspections, "meter-tests"),
]
