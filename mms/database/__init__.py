"""Django's PostgreSQL backend, which keeps sandbox and production apart, and notices a peer that has vanished."""
