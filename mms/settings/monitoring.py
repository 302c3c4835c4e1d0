"""Logs and metrics."""

from mms.settings import environment
from mms.settings.services import SANDBOX

METRICS_TOKEN = environment.text("MMS_METRICS_TOKEN")

# An error's text may quote an order. A sandbox has no real ones.
LOG_ERROR_TEXTS = environment.flag("MMS_LOG_ERROR_TEXTS", SANDBOX)

_FORMAT = environment.choice("MMS_LOG_FORMAT", "json", "text", default="text" if SANDBOX else "json")
_LEVEL = environment.choice("MMS_LOG_LEVEL", "debug", "info", "warning", "error", default="info").upper()

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "mms.operating.logs.JsonLines"}, "text": {"()": "mms.operating.logs.TextLines"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": _FORMAT}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},  # The access log has what was refused.
        "celery": {"level": "WARNING"},  # Or each tick would write three lines.
        # Celery would give these two a handler and a format of its own.
        **{name: {"handlers": ["stderr"], "propagate": False} for name in ("celery.task", "multiprocessing")},
        **{name: {"level": _LEVEL} for name in ("mms", "registration", "markets", "settlement", "celery.apps")},
    },
}
