"""The ancillary services' operations, by subject."""
