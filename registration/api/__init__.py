"""The register in the REST API."""
