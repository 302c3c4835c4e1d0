from mms.core.web import route
from mms.transparency.site import api, views

PAGES = [
    route("transparency/", views.Today, "today"),
    route("transparency/data/<str:key>/", views.OneDataSet, "data-set"),
    route("reservoir-levels/", views.ReservoirLevels, "reservoir-levels"),
]

ENDPOINTS = [
    route("transparency/data/", api.Catalogue, "catalogue"),
    route("transparency/data/<str:key>/", api.Rows, "rows"),
    route("transparency/data/<str:key>/file/", api.RowsFile, "file"),
    route("reservoir-levels/", api.ReservoirLevels, "reservoir-levels"),
]
