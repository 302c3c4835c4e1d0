"""Reads of ancillary service notices and invoices."""
