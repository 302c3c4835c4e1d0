from mms.core import web
from settlement.statements.api import comparison as comparison_api
from settlement.statements.api import runs as runs_api
from settlement.statements.api import statements as api
from settlement.statements.views import comparison, lines, runs, statements

PAGES = [
    web.route("settlement/statement/", statements.MyLines, "mine"),
    web.route("settlement/volumes/", statements.MyVolumes, "my-volumes"),
    web.route("settlement/imbalance/", statements.MyImbalance, "my-imbalance"),
    web.route("settlement/statements/<id:pk>/", statements.Lines, "statement"),
    web.route("settlement/statements/<id:pk>/volumes/", statements.Volumes, "volumes"),
    web.route("settlement/statements/<id:pk>/imbalance/", statements.Imbalance, "imbalance"),
    web.route("settlement/group/", statements.MyGroup, "my-group"),
    web.route("settlement/statements/<id:pk>/group/", statements.Group, "group"),
    web.route("settlement/statements/<id:pk>/pdf/", statements.Pdf, "pdf"),
    web.route("settlement/statements/<id:pk>/xlsx/", statements.Xlsx, "xlsx"),
    web.route("settlement/statements/<id:pk>/records/<day:day>/<id:hour>/", lines.Sources, "sources"),
    web.route("settlement/lines/<id:pk>/", lines.Breakdown, "line"),
    web.route("settlement/lines/<id:pk>/<day:day>/", lines.Breakdown, "day"),
    web.route("settlement/lines/<id:pk>/<day:day>/<id:hour>/", lines.Breakdown, "hour"),
    web.route("settlement/runs/", runs.Runs, "runs"),
    web.route("settlement/runs/<id:pk>/", runs.Run, "run"),
    web.route("settlement/runs/<id:pk>/comparison/", comparison.Comparison, "comparison"),
]
ENDPOINTS = [
    web.route("settlement/statements/", api.Statements, "statements"),
    web.route("settlement/statements/<id:pk>/", api.OneStatement, "statement"),
    web.route("settlement/statements/<id:pk>/lines/", api.Lines, "lines"),
    web.route("settlement/statements/<id:pk>/volumes/", api.Volumes, "volumes"),
    web.route("settlement/statements/<id:pk>/imbalance/", api.Imbalance, "imbalance"),
    web.route("settlement/statements/<id:pk>/records/", api.Sources, "sources"),
    web.route("settlement/statements/<id:pk>/group/", api.Shares, "group"),
    web.route("settlement/statements/<id:pk>/group/<str:member>/", api.ShareHours, "member"),
    web.route("settlement/statements/<id:pk>/pdf/", api.Pdf, "pdf"),
    web.route("settlement/statements/<id:pk>/xlsx/", api.Xlsx, "xlsx"),
    web.route("settlement/lines/<id:pk>/days/", api.Days, "days"),
    web.route("settlement/lines/<id:pk>/hours/", api.Hours, "hours"),
    web.route("settlement/lines/<id:pk>/explanation/", api.Explanation, "explanation"),
    web.route("settlement/months/<month:month>/fee/", runs_api.MonthFee, "fee"),
    web.route("settlement/months/<month:month>/reruns/", runs_api.Rerun, "reruns"),
    web.route("settlement/months/<month:month>/passed-through/", runs_api.PassedThrough, "passed-through"),
    web.route("settlement/runs/", runs_api.Runs, "runs"),
    web.route("settlement/runs/<id:pk>/prices/", runs_api.Prices, "prices"),
    web.route("settlement/runs/<id:pk>/comparison/lines/", comparison_api.Lines, "compared-lines"),
    web.route("settlement/runs/<id:pk>/comparison/hours/", comparison_api.Hours, "compared-hours"),
    web.route("settlement/runs/<id:pk>/comparison/inputs/", comparison_api.Inputs, "compared-inputs"),
]
