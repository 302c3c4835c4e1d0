"""A month in a message: "November 2026", worded only when it is read."""

from django.utils.functional import lazy

from mms.core.web import display

month_name = lazy(display.month_name, str)
