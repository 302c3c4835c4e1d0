"""Monitoring's entry in the menu."""

from mms.core import web
from mms.core.text import msg

MENU = [web.Entry(web.Section.ANCILLARY, msg("Monitoring"), "ancillary:monitoring")]
