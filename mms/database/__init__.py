"""Django's PostgreSQL backend, with a guard that keeps sandbox and production apart."""
