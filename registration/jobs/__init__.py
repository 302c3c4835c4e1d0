"""The register's timed steps."""
