"""The audits' addresses."""

from mms.auditing import api, views
from mms.core import web

PAGES = [
    web.route("database-audits/", views.Audits, "audits"),
    web.route("database-audits/<id:pk>/", views.OneAudit, "audit"),
]
ENDPOINTS = [
    web.route("database-audits/", api.Audits, "audits"),
    web.route("database-audits/<id:pk>/", api.OneAudit, "audit"),
    web.route("database-audits/<id:pk>/findings/", api.Findings, "findings"),
]
