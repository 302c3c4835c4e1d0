"""The register's menu and home page, by subject."""
