"""The shapes of the real exchange's API, as doors onto our own operations and queries. See `docs/exchange-api.md`."""
