"""Metering's pages."""
