"""The application that a web server runs."""

import os

import django

from mms import processes
from mms.operating.access_log import LoggingHandler

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "mms.settings")
processes.collect_garbage_rarely()
django.setup(set_prefix=False)
application = LoggingHandler()
