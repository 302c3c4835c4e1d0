"""The ancillary services' rules, as pure functions, by subject."""
