"""The ancillary services in the demo: a module for each subject, whose `example` is played on busy days at `AT`."""
