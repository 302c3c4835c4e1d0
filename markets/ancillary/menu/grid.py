"""The menu entries of reactive power, black start and leasing."""

from mms.core import web
from mms.core.text import msg

MENU = [
    web.Entry(web.Section.ANCILLARY, msg("Reactive power"), "ancillary:reactive"),
    web.Entry(web.Section.ANCILLARY, msg("Black start"), "ancillary:black-start"),
    web.Entry(web.Section.ANCILLARY, msg("Capacity leasing"), "ancillary:leasing"),
]
