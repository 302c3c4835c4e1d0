"""The ancillary services' timed steps, by subject."""
