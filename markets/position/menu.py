from mms.core import web
from mms.core.text import msg

MENU = [web.Entry(web.Section.OVERVIEW, msg("My position"), "position:position")]
