"""The register's addresses, by subject."""
