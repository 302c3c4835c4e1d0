"""Pages and the API."""

from datetime import timedelta
from pathlib import Path

from mms.settings import environment
from mms.settings.services import SANDBOX

# A wheel holds `templates` and `static` inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parents[1]
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

ROOT_URLCONF = "mms.urls"
WSGI_APPLICATION = "mms.wsgi.application"

MIDDLEWARE = [
    "csp.middleware.CSPMiddleware",
    "mms.operating.probes.answer_first",
    "django.middleware.security.SecurityMiddleware",
    "mms.operating.static_files.StaticFiles",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "mms.operating.request_size.refuse_too_large",
    "mms.core.web.failures.refuse_nul",
    "mms.core.web.failures.ExactApiAddresses",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "mms.operating.static_files.Fingerprinted"},
}
WHITENOISE_USE_FINDERS = True

LOGIN_URL = "core:sign-in"
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
SESSION_COOKIE_AGE = 12 * 3600
CSRF_FAILURE_VIEW = "mms.core.web.failures.stale_form"
CSRF_TRUSTED_ORIGINS = environment.items("MMS_CSRF_TRUSTED_ORIGINS")
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000  # A grid has a field for each cell.
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20

# Requests a minute; 0 for no limit.
API_RATE_LIMIT = environment.whole("MMS_API_RATE_LIMIT", 30_000)
API_ANONYMOUS_RATE_LIMIT = environment.whole("MMS_API_ANONYMOUS_RATE_LIMIT", 1_200)

AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]

PASSWORD_RESET_TIMEOUT = 3600

SECOND_FACTOR_REQUIRED = not SANDBOX
OTP_TOTP_ISSUER = "MMS sandbox" if SANDBOX else "MMS"
OTP_TOTP_THROTTLE_FACTOR = 0  # Wrong codes count towards the lockout instead.

AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=30)
AXES_LOCKOUT_PARAMETERS = ["username"]  # A whole company may share one address.
AXES_DISABLE_ACCESS_LOG = True  # The audit log has the sign-ins.
AXES_SENSITIVE_PARAMETERS = ["code", "csrfmiddlewaretoken", "new_password", "repeated"]

if environment.flag("MMS_HTTPS", not SANDBOX):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = environment.flag("MMS_HSTS_SUBDOMAINS", True)

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
        "object-src": ["'none'"],
    }
}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "knox.auth.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "mms.core.api.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "mms.core.api.errors.handle",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
    "URL_FORMAT_OVERRIDE": None,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "MMS API",
    "VERSION": "1",
    "DESCRIPTION": "Send `Authorization: Token <token>`. TL and MWh are decimal strings, and lots are integers.",
    "COMPONENT_SPLIT_REQUEST": True,
    "COMPONENT_SPLIT_PATCH": False,
    # Without the library's own hook, choices stay with their fields, so those of different markets need no names.
    "POSTPROCESSING_HOOKS": ["mms.core.api.examples.add"],
    "PATH_CONVERTER_OVERRIDES": {
        "id": {"type": "integer", "minimum": 0, "maximum": 10**18 - 1},
        "day": {"type": "string", "format": "date"},
        "month": {"type": "string", "pattern": "^20[0-9]{2}-(0[1-9]|1[0-2])$", "example": "2024-02"},
    },
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "docExpansion": "none", "filter": True, "validatorUrl": None},
}
