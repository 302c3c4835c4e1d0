"""The checks, in the order in which money arises. Each only reads."""

from mms.auditing.checks import (
    accounts,
    advances,
    auctions,
    intraday,
    invoices,
    ledger,
    numbers,
    other_invoices,
    payments,
    protection,
    statements,
)
from mms.auditing.examination import Check
from mms.core.text import msg

CHECKS = (
    Check("auctions", msg("Auction results"), msg("published runs"), auctions.examine),
    Check("intraday", msg("Intraday trades"), msg("orders and trades"), intraday.examine),
    Check("advances", msg("Advance notices"), msg("notices"), advances.examine),
    Check("statements", msg("Settlement totals"), msg("statements"), statements.examine),
    Check("invoices", msg("Invoices"), msg("documents"), invoices.examine),
    Check("other_invoices", msg("Ancillary service and interest invoices"), msg("documents"), other_invoices.examine),
    Check("invoice_numbers", msg("Invoice numbers"), msg("numbers"), numbers.examine),
    Check("open_items", msg("Open items"), msg("items"), payments.examine_items),
    Check("payments", msg("Receipts and payouts"), msg("transfers"), payments.examine_transfers),
    Check("ledger_balance", msg("Ledger balance"), msg("transactions"), ledger.examine),
    Check("ledger_accounts", msg("Ledger against documents"), msg("accounts"), accounts.examine),
    Check("protection", msg("Protection of records"), msg("triggers and constraints"), protection.examine),
)
