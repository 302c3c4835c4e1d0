"""The export in the menu."""

from mms.core import web
from mms.core.text import msg

MENU = [web.Entry(web.Section.SETTLEMENT, msg("Export a month"), "export:month")]
