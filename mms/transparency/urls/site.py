from mms.core.web import route
from mms.transparency.site import api
from mms.transparency.site.views import data_sets, reservoirs, today

PAGES = [
    route("transparency/", today.Today, "today"),
    route("transparency/data/<str:key>/", data_sets.OneDataSet, "data-set"),
    route("reservoir-levels/", reservoirs.ReservoirLevels, "reservoir-levels"),
]

ENDPOINTS = [
    route("transparency/data/", api.Catalogue, "catalogue"),
    route("transparency/data/<str:key>/", api.Rows, "rows"),
    route("transparency/data/<str:key>/file/", api.RowsFile, "file"),
    route("reservoir-levels/", api.ReservoirLevels, "reservoir-levels"),
]
