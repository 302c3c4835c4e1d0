"""The product's settings as a sandbox, with a quick password hash."""

import os

os.environ.setdefault("MMS_SANDBOX", "1")
os.environ.setdefault("MMS_SECRET_KEY", "only-for-tests")

from mms.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
