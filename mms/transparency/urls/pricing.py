from mms.core import web
from mms.transparency.pricing import api, views

PAGES = [web.route("imbalance-pricing/", views.ImbalancePricing, "imbalance-pricing")]
ENDPOINTS = [web.route("imbalance-pricing/", api.ImbalancePricing, "imbalance-pricing")]
