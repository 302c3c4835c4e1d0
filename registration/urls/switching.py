from mms.core.web import route
from registration.api import switching as api
from registration.views import switching as views

PAGES = [
    route("register/switching/", views.Switches, "switches"),
    route("register/switching/apply/", views.Apply, "switching-apply"),
    route("register/switching/answers/", views.Answers, "switching-answers"),
    route("register/switching/withdraw/", views.Withdraw, "switching-withdraw"),
    route("register/switching/processing/", views.Processing, "switching-processing"),
    route("register/switching/indexes/", views.Indexes, "switching-indexes"),
    route("register/switching/region-units/", views.RegionUnits, "region-units"),
]
ENDPOINTS = [
    route("register/switching/", api.Switches, "switches"),
    route("register/switching/region-units/", api.RegionUnits, "region-units"),
    route("register/switching/claims/", api.Claims, "switching-claims"),
    route("register/switching/claims/file/", api.ClaimFile, "switching-claim-file"),
    route("register/switching/removals/", api.Removals, "switching-removals"),
    route("register/switching/removals/file/", api.RemovalFile, "switching-removal-file"),
    route("register/switching/withdrawals/", api.Withdrawals, "switching-withdrawals"),
    route("register/switching/withdrawals/file/", api.WithdrawalFile, "switching-withdrawal-file"),
    route("register/switching/answers/", api.Answers, "switching-answers"),
    route("register/switching/answers/file/", api.AnswerFile, "switching-answer-file"),
    route("register/switching/rejections/", api.Rejections, "switching-rejections"),
    route("register/switching/rejections/file/", api.RejectionFile, "switching-rejection-file"),
    route("register/switching/indexes/", api.Indexes, "switching-indexes"),
    route("register/switching/indexes/file/", api.IndexFile, "switching-index-file"),
]
