"""The ancillary services' files, by subject."""
