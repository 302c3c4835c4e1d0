from mms.core import web
from settlement.metering import api, views

PAGES = [
    web.route("metering/meters/", views.Meters, "meters"),
    web.route("metering/meters/<id:pk>/", views.Meter, "meter"),
    web.route("metering/upload/", views.Upload, "upload"),
]
ENDPOINTS = [
    web.route("metering/months/<month:month>/meters/", api.MonthList, "meters"),
    web.route("metering/readings/", api.Readings, "readings"),
    web.route("metering/readings/file/", api.ReadingsFile, "readings-file"),
    web.route("metering/readings/versions/", api.Versions, "versions"),
]
