"""The pages of ancillary service notices and invoices."""
