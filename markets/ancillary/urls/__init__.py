"""The ancillary services' addresses, by subject."""
