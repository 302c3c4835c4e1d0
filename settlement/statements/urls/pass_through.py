from mms.core import web
from settlement.statements.api import runs

ENDPOINTS = [web.route("settlement/months/<month:month>/passed-through/", runs.PassedThrough, "passed-through")]
