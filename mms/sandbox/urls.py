from mms.core.web import route
from mms.sandbox import api, views

PAGES = [
    route("sandbox/sign-in/", views.SignInAs, "sign-in"),
    route("sandbox/clock/", views.Clock, "clock"),
    route("sandbox/clock/strip/", views.ClockStrip, "clock-strip"),
    route("sandbox/bank/", views.Bank, "bank"),
]
ENDPOINTS = [route("sandbox/clock/", api.Clock, "clock"), route("sandbox/bank/", api.Bank, "bank")]
