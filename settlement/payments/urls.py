from mms.core import web
from settlement.payments import api
from settlement.payments.views import accounts, transfers

PAGES = [
    web.route("payments/", accounts.PositionPage, "position"),
    web.route("payments/statement/", accounts.StatementPage, "statement"),
    web.route("payments/exposures/", accounts.Exposures, "exposures"),
    web.route("payments/due/", transfers.AmountsDue, "due"),
    web.route("payments/receipts/", transfers.Receipts, "receipts"),
    web.route("payments/payouts/", transfers.Payouts, "payouts"),
]
ENDPOINTS = [
    web.route("payments/position/", api.OwnPosition, "position"),
    web.route("payments/exposures/", api.Exposures, "exposures"),
    web.route("payments/due/", api.AmountsDue, "due"),
    web.route("payments/statements/<month:month>/<str:participant>/", api.Statement, "statement"),
    web.route("payments/receipts/", api.Receipts, "receipts"),
    web.route("payments/receipts/import/", api.StatementFile, "receipts-import"),
    web.route("payments/receipts/<id:receipt_id>/assign/", api.Assignment, "assign"),
    web.route("payments/receipts/<id:receipt_id>/return/", api.Return, "return"),
    web.route("payments/payouts/", api.Payouts, "payouts"),
    web.route("payments/payouts/to-pay/", api.PayoutList, "to-pay"),
    web.route("payments/payouts/confirm/", api.Confirmations, "confirm"),
    web.route("payments/payout-account/", api.AccountForPayouts, "payout-account"),
    web.route("payments/refunds/", api.Refunds, "refunds"),
]
