"""The ancillary services' reads, by subject."""
