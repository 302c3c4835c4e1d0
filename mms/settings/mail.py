"""Outgoing e-mail. Without a server it waits in the outbox, and a sandbox never sends any."""

from mms.settings import services as _services

_env = _services.env

SITE_URL = _env.str("MMS_SITE_URL", default="").rstrip("/")
DEFAULT_FROM_EMAIL = _env.str("MMS_MAIL_FROM", default="") or "mms@localhost"
EMAIL_HOST = "" if _services.SANDBOX else _env.str("MMS_SMTP_HOST", default="")
EMAIL_PORT = _env.int("MMS_SMTP_PORT", default=587)
EMAIL_HOST_USER = _env.str("MMS_SMTP_USER", default="")
EMAIL_HOST_PASSWORD = _env.ENVIRON.get("MMS_SMTP_PASSWORD", "")  # As it is, even with a leading $.
EMAIL_USE_SSL = EMAIL_PORT == 465
EMAIL_USE_TLS = not EMAIL_USE_SSL and _env.bool("MMS_SMTP_STARTTLS", default=True)
EMAIL_TIMEOUT = 10
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if EMAIL_HOST else 'dummy'}.EmailBackend"

_services.CELERY_BEAT_SCHEDULE["mail"] = {
    "task": "mms.send_mail",
    "schedule": 5.0,
    "options": {"expires": 30, "queue": "slow"},
}
