from mms.core import web
from settlement.defaults import api, views

PAGES = [
    web.route("defaults/", views.Defaults, "defaults"),
    web.route("defaults/<id:default_id>/", views.Default, "default"),
    web.route("defaults/<id:default_id>/report/", views.Report, "report"),
    web.route("default-interest/", views.Interest, "interest"),
    web.route("default-interest/invoices/<str:number>/", views.InterestInvoice, "interest-invoice"),
    web.route("default-interest/invoices/<str:number>/pdf/", views.InterestPdf, "interest-pdf"),
    web.route("system-failures/", views.Failures, "failures"),
    web.route("disconnections/", views.Disconnections, "disconnections"),
]
ENDPOINTS = [
    web.route("defaults/", api.Defaults, "defaults"),
    web.route("defaults/review/", api.Review, "review"),
    web.route("defaults/<id:default_id>/report/", api.Report, "report"),
    web.route("default-interest/accrued/", api.AccruedInterest, "accrued"),
    web.route("default-interest/invoices/", api.InterestInvoices, "interest-invoices"),
    web.route("default-interest/invoices/<str:number>/pdf/", api.InterestPdf, "interest-pdf"),
    web.route("system-failures/", api.Failures, "failures"),
    web.route("disconnections/", api.Disconnections, "disconnections"),
]
