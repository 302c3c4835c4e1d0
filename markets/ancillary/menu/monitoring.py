"""Monitoring's entry in the menu."""

from markets.ancillary.rules.parameters.qualification import IN_FORCE
from mms.core import web
from mms.core.text import msg

MENU = [web.Entry(web.Section.ANCILLARY, msg("Monitoring"), "ancillary:monitoring", exists=IN_FORCE.holds)]
