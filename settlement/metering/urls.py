from mms.core import web
from settlement.metering.api import bulk
from settlement.metering.api import own as own_api
from settlement.metering.api import profiled as profiled_api
from settlement.metering.api import readings as api
from settlement.metering.api import uploads as uploads_api
from settlement.metering.deviations import api as deviations_api
from settlement.metering.deviations import views as deviations
from settlement.metering.views import own, profiled, uploads
from settlement.metering.views import readings as views

PAGES = [
    web.route("metering/meters/", views.Meters, "meters"),
    web.route("metering/meters/<id:pk>/", views.Meter, "meter"),
    web.route("metering/upload/", uploads.Readings, "upload"),
    web.route("metering/upload/totals/", uploads.Totals, "upload-totals"),
    web.route("metering/upload/large/", uploads.LargeFiles, "uploads"),
    web.route("metering/meters/profiled/", profiled.Meters, "profiled"),
    web.route("metering/profiles/", profiled.Profiles, "profiles"),
    web.route("metering/my-meters/", own.Meters, "own-meters"),
    web.route("metering/my-meters/<id:pk>/", own.Meter, "own-meter"),
    web.route("metering/deviations/", deviations.Deviations, "deviations"),
    web.route("metering/deviations/<str:unit>/", deviations.UnitDeviations, "unit-deviations"),
]
ENDPOINTS = [
    web.route("metering/deviations/", deviations_api.Deviations, "deviations"),
    web.route("metering/deviations/<str:unit>/<day:day>/", deviations_api.UnitDeviations, "unit-deviations"),
    web.route("metering/deviations/<str:unit>/<day:day>/warning/", deviations_api.Warn, "deviation-warning"),
    web.route("metering/months/<month:month>/meters/", api.MonthList, "meters"),
    web.route("metering/months/<month:month>/readings/", bulk.MonthReadings, "month-readings"),
    web.route("metering/months/<month:month>/totals/", bulk.MonthTotals, "month-totals"),
    web.route("metering/readings/", api.Readings, "readings"),
    web.route("metering/readings/file/", api.ReadingsFile, "readings-file"),
    web.route("metering/readings/versions/", api.Versions, "versions"),
    web.route("metering/months/<month:month>/profiled-meters/", profiled_api.MonthList, "profiled"),
    web.route("metering/months/<month:month>/profiles/", profiled_api.Profiles, "profiles"),
    web.route("metering/months/<month:month>/my-meters/", own_api.Meters, "own-meters"),
    web.route("metering/months/<month:month>/my-meters/<id:pk>/", own_api.Hours, "own-meter"),
    web.route("metering/totals/file/", profiled_api.TotalsFile, "totals-file"),
    web.route("metering/totals/versions/", profiled_api.Versions, "total-versions"),
    web.route("metering/profiles/file/", profiled_api.ProfilesFile, "profiles-file"),
    web.route("metering/uploads/", uploads_api.Uploads, "uploads"),
    web.route("metering/uploads/<id:pk>/", uploads_api.OneUpload, "upload"),
]
