"""The application that a web server runs."""

import gc
import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "mms.settings")
application = get_wsgi_application()

# A page such as the dispatch desk builds tens of thousands of short-lived rows. At Python's default of 700, they set
# off a walk of the whole heap in almost every request.
gc.set_threshold(100_000)
