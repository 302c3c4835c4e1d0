"""The apps and the services behind them."""

import django_stubs_ext

from mms.settings import connections, environment

django_stubs_ext.monkeypatch()

SANDBOX = environment.flag("MMS_SANDBOX", False)
SECRET_KEY = environment.text("MMS_SECRET_KEY")
DEBUG = False
ALLOWED_HOSTS = environment.items("MMS_ALLOWED_HOSTS", "localhost,127.0.0.1")

MARKET_APPS = [
    "mms.core",
    "registration",
    "markets.dayahead",
    "markets.planning",
    "markets.bilateral",
    "markets.intraday",
    "markets.balancing",
    "markets.ancillary",
    "markets.position",
    "settlement.metering",
    "settlement.statements",
    "settlement.billing",
    "settlement.collateral",
    "settlement.payments",
    "settlement.defaults",
    "settlement.services",
    "settlement.export",
    "mms.transparency",
    "mms.auditing",
    *(["mms.sandbox"] if SANDBOX else []),
]
INSTALLED_APPS = [
    *MARKET_APPS,
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "django_htmx",
    "django_otp",
    "django_otp.plugins.otp_static",
    "django_otp.plugins.otp_totp",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "pgtrigger",
    "rest_framework",
]

# Commands such as `clear` run without either server. These addresses lead nowhere, and fail at once.
DATABASE_URL = environment.text("DATABASE_URL", "postgresql://%2FDATABASE_URL-is-not-set/mms")
REDIS_URL = environment.text("REDIS_URL", "unix:///REDIS_URL-is-not-set")

DATABASES = {"default": connections.database(DATABASE_URL)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

CACHES = {"default": connections.cache(REDIS_URL)}

CELERY_BROKER_URL = connections.broker(REDIS_URL)
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_DEFAULT_QUEUE = "gates"
CELERY_IMPORTS = ["mms.operating.housekeeping"]
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # In memory: the run log knows what has run.
CELERY_BEAT_SCHEDULE = {"tick": {"task": "mms.tick", "schedule": 2.0, "options": {"expires": 10}}}
CELERY_BEAT_SCHEDULE["answers"] = {
    "task": "mms.forget_answers",
    "schedule": 600.0,
    "options": {"expires": 600, "queue": "slow"},
}
CELERY_BEAT_SCHEDULE["sessions"] = {
    "task": "mms.forget_sessions",
    "schedule": 3600.0,
    "options": {"expires": 3600, "queue": "slow"},
}
if SANDBOX:
    CELERY_BEAT_SCHEDULE["clock"] = {"task": "mms.sandbox.follow_target", "schedule": 1.0, "options": {"expires": 2}}
    CELERY_BEAT_SCHEDULE["book"] = {
        "task": "mms.sandbox.move_book",
        "schedule": 3.0,
        "options": {"expires": 3, "queue": "slow"},
    }

USE_TZ = True
TIME_ZONE = "Europe/Istanbul"
LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("tr", "Türkçe")]

AUTH_USER_MODEL = "registration.User"
KNOX_TOKEN_MODEL = "knox.AuthToken"

# A place in the browsers' HSTS preload list binds a whole domain, and takes months to undo. That is its owner's choice.
SILENCED_SYSTEM_CHECKS = ["security.W021"]
# `mms.core.lockout` calls Axes itself, by user name alone, so its middleware and backend are not installed.
SILENCED_SYSTEM_CHECKS += ["axes.W002", "axes.W003", "axes.W006"]
