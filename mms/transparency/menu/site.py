from mms.core import web
from mms.core.text import msg

MENU = [
    web.Entry(web.Section.MARKET, msg("Transparency"), "transparency:today"),
    web.Entry(web.Section.BALANCING, msg("Reservoir levels"), "transparency:reservoir-levels"),
]
