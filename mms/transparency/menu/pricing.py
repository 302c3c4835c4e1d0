from mms.core import web
from mms.core.text import msg

MENU = [web.Entry(web.Section.SETTLEMENT, msg("Published prices"), "transparency:imbalance-pricing")]
