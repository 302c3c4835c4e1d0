from mms.core import web
from settlement.billing.api import advances as advances_api
from settlement.billing.api import creditors as creditors_api
from settlement.billing.api import invoices as api
from settlement.billing.views import advances, creditors, drafts, invoices, ledger

PAGES = [
    web.route("advances/", advances.Advances, "advances"),
    web.route("advances/<str:number>/", advances.AdvancePage, "advance"),
    web.route("invoices/creditors/", creditors.CreditorInvoices, "creditor-invoices"),
    web.route("invoices/", invoices.Invoices, "invoices"),
    web.route("invoices/<str:number>/", invoices.InvoicePage, "invoice"),
    web.route("invoices/<str:number>/pdf/", invoices.InvoicePdf, "pdf"),
    web.route("invoice-drafts/", drafts.Drafts, "drafts"),
    web.route("invoice-drafts/<month:month>/<str:participant>/", drafts.DraftPage, "draft"),
    web.route("invoice-issuer/", ledger.IssuerPage, "issuer"),
    web.route("ledger/", ledger.Ledger, "ledger"),
]
ENDPOINTS = [
    web.route("advances/", advances_api.Advances, "advances"),
    web.route("advances/<str:number>/", advances_api.OneAdvance, "advance"),
    web.route("advances/<str:number>/hours/", advances_api.AdvanceHours, "advance-hours"),
    web.route("creditor-invoices/", creditors_api.CreditorInvoices, "creditor-invoices"),
    web.route("invoices/<str:invoice>/creditor-invoice/", creditors_api.CreditorInvoiceRecord, "creditor-invoice"),
    web.route("invoices/<str:invoice>/creditor-invoice/return/", creditors_api.CreditorInvoiceReturn, "return"),
    web.route("invoices/", api.Invoices, "invoices"),
    web.route("invoices/<str:number>/", api.OneInvoice, "invoice"),
    web.route("invoices/<str:number>/pdf/", api.InvoicePdf, "pdf"),
    web.route("invoices/<str:number>/cancel/", api.Cancellation, "cancel"),
    web.route("invoice-drafts/<month:month>/", api.Drafts, "drafts"),
    web.route("invoice-drafts/<month:month>/<str:participant>/hold/", api.DraftHold, "hold"),
    web.route("invoice-drafts/<month:month>/<str:participant>/release/", api.DraftRelease, "release"),
    web.route("invoice-issuer/", api.InvoiceIssuer, "issuer"),
    web.route("ledger/postings/", api.Postings, "postings"),
    web.route("ledger/trial-balance/", api.TrialBalance, "trial-balance"),
]
