"""The addresses of frequency control's monitoring."""

from markets.ancillary.api import monitoring as api
from markets.ancillary.views import monitoring as views
from mms.core import web

PAGES = [
    web.route("ancillary/monitoring/", views.Verdicts, "monitoring"),
    web.route("ancillary/monitoring/recordings/", views.Recordings, "recordings"),
    web.route("ancillary/monitoring/faults/", views.Faults, "control-faults"),
    web.route("ancillary/monitoring/<str:unit>/<day:day>/<id:hour>/", views.Hour, "monitored-hour"),
]
ENDPOINTS = [
    web.route("ancillary/monitoring/verdicts/", api.Verdicts, "monitoring"),
    web.route("ancillary/monitoring/hour/", api.Hour, "monitored-hour"),
    web.route("ancillary/monitoring/recordings/", api.Recordings, "recordings"),
    web.route("ancillary/monitoring/recordings/series/", api.RecordingSeries, "recording-series"),
    web.route("ancillary/monitoring/recordings/file/", api.RecordingFile, "recording-file"),
    web.route("ancillary/monitoring/faults/", api.Faults, "control-faults"),
    web.route("ancillary/monitoring/faults/<id:fault_id>/end/", api.FaultEnd, "control-fault-end"),
]
