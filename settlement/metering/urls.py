from mms.core import web
from settlement.metering import api, views
from settlement.metering.deviations import api as deviations_api
from settlement.metering.deviations import views as deviations

PAGES = [
    web.route("metering/meters/", views.Meters, "meters"),
    web.route("metering/meters/<id:pk>/", views.Meter, "meter"),
    web.route("metering/upload/", views.Upload, "upload"),
    web.route("metering/deviations/", deviations.Deviations, "deviations"),
    web.route("metering/deviations/<str:unit>/", deviations.UnitDeviations, "unit-deviations"),
]
ENDPOINTS = [
    web.route("metering/deviations/", deviations_api.Deviations, "deviations"),
    web.route("metering/deviations/<str:unit>/<day:day>/", deviations_api.UnitDeviations, "unit-deviations"),
    web.route("metering/deviations/<str:unit>/<day:day>/warning/", deviations_api.Warn, "deviation-warning"),
    web.route("metering/months/<month:month>/meters/", api.MonthList, "meters"),
    web.route("metering/readings/", api.Readings, "readings"),
    web.route("metering/readings/file/", api.ReadingsFile, "readings-file"),
    web.route("metering/readings/versions/", api.Versions, "versions"),
]
