"""The calendar and arithmetic of ancillary service notices and invoices."""
