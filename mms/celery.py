"""The Celery application: `celery -A mms.celery worker`."""

import os

from mms.operating.tasks import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "mms.settings")

app = Celery("mms")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
