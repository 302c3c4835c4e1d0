"""The ancillary services' pages, by subject."""
