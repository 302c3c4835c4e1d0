"""The menu entry of reactive power, black start and leasing, whose pages are tabs of each other."""

from mms.core import web
from mms.core.text import msg

MENU = [web.Entry(web.Section.ANCILLARY, msg("Grid services"), "ancillary:reactive")]
