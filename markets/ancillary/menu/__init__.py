"""The ancillary services' menu and home page, by subject."""
