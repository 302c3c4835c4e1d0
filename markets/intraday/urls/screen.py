from markets.intraday.views import blocks, controls, screen
from mms.core import web

PAGES = [
    web.route("intraday/", screen.NextContract, "market"),
    web.route("intraday/blocks/", blocks.BlockBook, "block_book"),
    web.route("intraday/limits/", controls.Limits, "limits"),
    web.route("intraday/halts/", controls.Halts, "halts"),
]
