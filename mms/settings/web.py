"""Pages and the API."""

ROOT_URLCONF = "mms.urls"
