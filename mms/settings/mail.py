"""Outgoing e-mail. Without a server it waits in the outbox, and a sandbox never sends any."""

from mms.settings import environment
from mms.settings import services as _services

SITE_URL = environment.text("MMS_SITE_URL").rstrip("/")
DEFAULT_FROM_EMAIL = environment.text("MMS_MAIL_FROM", "mms@localhost")
EMAIL_HOST = "" if _services.SANDBOX else environment.text("MMS_SMTP_HOST")
EMAIL_PORT = environment.whole("MMS_SMTP_PORT", 587, most=65535)
EMAIL_HOST_USER = environment.text("MMS_SMTP_USER")
EMAIL_HOST_PASSWORD = environment.text("MMS_SMTP_PASSWORD")
EMAIL_USE_SSL = EMAIL_PORT == 465
EMAIL_USE_TLS = not EMAIL_USE_SSL and environment.flag("MMS_SMTP_STARTTLS", True)
EMAIL_TIMEOUT = 10
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if EMAIL_HOST else 'dummy'}.EmailBackend"

_services.CELERY_BEAT_SCHEDULE["mail"] = {
    "task": "mms.send_mail",
    "schedule": 5.0,
    "options": {"expires": 30, "queue": "slow"},
}
