"""The invented market. Its companies, dispatcher and meter reader use the same operations as people do."""

from mms.sandbox.demo.opening import populate, request_first_audit

__all__ = ["populate", "request_first_audit"]
