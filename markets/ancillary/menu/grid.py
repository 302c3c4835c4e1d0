"""The menu entries of reactive power, black start and leasing."""

from markets.ancillary.rules.parameters.qualification import IN_FORCE
from mms.core import web
from mms.core.text import msg

MENU = [
    web.Entry(web.Section.ANCILLARY, msg("Reactive power"), "ancillary:reactive", exists=IN_FORCE.holds),
    web.Entry(web.Section.ANCILLARY, msg("Black start"), "ancillary:black-start", exists=IN_FORCE.holds),
    web.Entry(web.Section.ANCILLARY, msg("Capacity leasing"), "ancillary:leasing", exists=IN_FORCE.holds),
]
