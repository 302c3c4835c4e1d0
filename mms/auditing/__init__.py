"""Rechecking a database, and backing it up. Who did what is another thing: the audit log, `mms.core.audit`."""
