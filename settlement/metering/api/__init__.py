"""Metering in the REST API."""
