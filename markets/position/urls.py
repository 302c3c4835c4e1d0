from markets.position import api, views
from mms.core import web

PAGES = [web.route("position/", views.Position, "position")]
ENDPOINTS = [web.route("position/", api.Position, "position")]
