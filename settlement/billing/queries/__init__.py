"""Reads of advances, invoices, open items and the ledger."""

from settlement.billing.queries.advances import (
    ADVANCE_READERS,
    AdvanceHour,
    advance_hours,
    advance_notice,
    advance_notices,
    advances_to_deduct,
)
from settlement.billing.queries.books import Balance, outstanding, postings, trial_balance
from settlement.billing.queries.documents import (
    awaiting_creditor,
    creditor_invoices,
    current_issuer,
    invoice,
    invoice_items,
    invoices,
    last_objection_day,
    statement_id,
)
from settlement.billing.queries.drafts import (
    Draft,
    DraftStatus,
    DraftSummary,
    Review,
    draft,
    draft_summaries,
    month_drafts,
    open_holds,
    review,
    reviews,
)

__all__ = [
    "ADVANCE_READERS",
    "AdvanceHour",
    "Balance",
    "Draft",
    "DraftStatus",
    "DraftSummary",
    "Review",
    "advance_hours",
    "advance_notice",
    "advance_notices",
    "advances_to_deduct",
    "awaiting_creditor",
    "creditor_invoices",
    "current_issuer",
    "draft",
    "draft_summaries",
    "invoice",
    "invoice_items",
    "invoices",
    "last_objection_day",
    "month_drafts",
    "open_holds",
    "outstanding",
    "postings",
    "review",
    "reviews",
    "statement_id",
    "trial_balance",
]
