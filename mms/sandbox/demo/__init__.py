"""The invented market. Its companies, dispatcher and meter reader use the same operations as people do."""

from mms.sandbox.demo.opening import populate

__all__ = ["populate"]
