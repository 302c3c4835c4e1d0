"""Publishing notices, invoicing and paying for ancillary services."""
