"""The ancillary services' endpoints, by subject."""
