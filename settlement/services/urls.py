from mms.core import web
from settlement.services import api
from settlement.services.views import invoices, notices

PAGES = [
    web.route("ancillary/notices/", notices.Notices, "notices"),
    web.route("ancillary/notices/<id:notice_id>/", notices.Notice, "notice"),
    web.route("ancillary/notices/<id:notice_id>/lines/<id:line_id>/", notices.Line, "line"),
    web.route("ancillary/invoices/", invoices.Invoices, "invoices"),
    web.route("ancillary/invoices/<str:number>/", invoices.Invoice, "invoice"),
    web.route("ancillary/invoices/<str:number>/pdf/", invoices.InvoicePdf, "invoice-pdf"),
    web.route("ancillary/ledger/", invoices.Ledger, "ledger"),
]
ENDPOINTS = [
    web.route("ancillary/runs/", api.Runs, "runs"),
    web.route("ancillary/notices/", api.Notices, "notices"),
    web.route("ancillary/notices/<id:notice_id>/lines/", api.Lines, "lines"),
    web.route("ancillary/notices/<id:notice_id>/lines/<id:line_id>/", api.Workings, "line"),
    web.route("ancillary/notices/<id:notice_id>/adjustments/", api.Adjustments, "adjustments"),
    web.route("ancillary/notices/<id:notice_id>/invoice/", api.ProviderInvoice, "provider-invoice"),
    web.route("ancillary/invoices/", api.Invoices, "invoices"),
    web.route("ancillary/invoices/<str:number>/pdf/", api.InvoicePdf, "invoice-pdf"),
    web.route("ancillary/invoices/<str:number>/return/", api.Return, "return"),
    web.route("ancillary/invoices/<str:number>/payments/", api.Payments, "payments"),
    web.route("ancillary/ledger/postings/", api.Postings, "postings"),
    web.route("ancillary/ledger/trial-balance/", api.TrialBalance, "trial-balance"),
]
