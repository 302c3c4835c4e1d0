"""Payment notices, invoices and corrections for ancillary services (ASR 59-63)."""
