"""The apps and the services behind them."""

from pathlib import Path

import django_stubs_ext
import environ

django_stubs_ext.monkeypatch()
env = environ.Env()

ROOT = Path(__file__).resolve().parents[2]

SANDBOX = env.bool("MMS_SANDBOX", default=False)
SECRET_KEY = env.str("MMS_SECRET_KEY", default="")
DEBUG = False
ALLOWED_HOSTS = env.list("MMS_ALLOWED_HOSTS", default=["localhost", "127.0.0.1"])

MARKET_APPS = [
    "mms.core",
    "registration",
    "markets.dayahead",
    "markets.bilateral",
    "markets.intraday",
    "markets.balancing",
    "settlement.metering",
    "settlement.statements",
    "settlement.billing",
    "settlement.collateral",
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
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "pgtrigger",
    "rest_framework",
]

DATABASES = {"default": env.db_url("DATABASE_URL", default="postgresql://postgres.invalid/mms")}
DATABASES["default"] |= {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = env.str("REDIS_URL", default="redis://redis.invalid")
CACHES = {"default": {"BACKEND": "django.core.cache.backends.redis.RedisCache", "LOCATION": REDIS_URL}}

CELERY_BROKER_URL = REDIS_URL
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_DEFAULT_QUEUE = "gates"
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BEAT_SCHEDULE = {"tick": {"task": "mms.tick", "schedule": 2.0, "options": {"expires": 10}}}

USE_TZ = True
TIME_ZONE = "Europe/Istanbul"
LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("tr", "Türkçe")]

AUTH_USER_MODEL = "registration.User"
