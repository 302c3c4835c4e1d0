"""The ancillary services' dated values, by subject."""
