from mms.core.web import route
from registration.api import standing as api
from registration.views import standing

PAGES = [
    route("register/standing/", standing.Standing, "standing"),
    route("register/assignments/", standing.Assignments, "assignments"),
]

ENDPOINTS = [
    route("register/sanctions/", api.Sanctions, "sanctions"),
    route("register/sanctions/bans/", api.Bans, "bans"),
    route("register/sanctions/suspensions/", api.Suspensions, "suspensions"),
    route("register/sanctions/<id:sanction_id>/lift/", api.Lift, "sanction-lift"),
    route("register/assignments/", api.Assignments, "assignments"),
    route("register/assignments/<id:assignment_id>/decide/", api.Decide, "assignment-decide"),
    route("register/assignments/<id:assignment_id>/withdraw/", api.Withdraw, "assignment-withdraw"),
]
