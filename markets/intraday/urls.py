from markets.intraday.api import controls, feed, market, orders, trades
from markets.intraday.views import blocks, records, screen
from markets.intraday.views.controls import Halts, Limits
from mms.core import web

PAGES = [
    web.route("intraday/", screen.NextContract, "market"),
    web.route("intraday/contracts/<str:contract>/", screen.Screen, "contract"),
    web.route("intraday/blocks/", blocks.BlockBook, "block_book"),
    web.route("intraday/orders/", records.Orders, "orders"),
    web.route("intraday/orders/<id:order_id>/", records.OneOrder, "order"),
    web.route("intraday/trades/", records.Trades, "trades"),
    web.route("intraday/trades/<id:trade_id>/", records.OneTrade, "trade"),
    web.route("intraday/prices/", records.Prices, "prices"),
    web.route("intraday/limits/", Limits, "limits"),
    web.route("intraday/halts/", Halts, "halts"),
]
ENDPOINTS = [
    web.route("intraday/contracts/", market.Board, "contracts"),
    web.route("intraday/contracts/<str:contract>/depth/", market.Depth, "depth"),
    web.route("intraday/orders/", orders.Orders, "orders"),
    web.route("intraday/orders/file/", orders.OrdersFile, "file"),
    web.route("intraday/orders/<id:order_id>/", orders.OneOrder, "order"),
    web.route("intraday/orders/<id:order_id>/cancel/", orders.Cancel, "cancel"),
    web.route("intraday/orders/<id:order_id>/history/", orders.History, "history"),
    web.route("intraday/trades/", trades.Trades, "trades"),
    web.route("intraday/trades/<id:trade_id>/", trades.OneTrade, "trade"),
    web.route("intraday/market-trades/", trades.MarketTrades, "market_trades"),
    web.route("intraday/orders/cancel-all/", orders.CancelAll, "cancel_all"),
    web.route("intraday/orders/<id:order_id>/deactivate/", orders.Deactivate, "deactivate"),
    web.route("intraday/orders/<id:order_id>/reactivate/", orders.Reactivate, "reactivate"),
    web.route("intraday/contracts/<str:contract>/halt/", controls.HaltContract, "halt"),
    web.route("intraday/contracts/<str:contract>/resume/", controls.ResumeContract, "resume"),
    web.route("intraday/halts/", controls.Halts, "halts"),
    web.route("intraday/limits/", controls.OwnLimits, "limits"),
    web.route("intraday/capacity/", controls.Capacity, "capacity"),
    web.route("intraday/feed/snapshot/", feed.Snapshot, "snapshot"),
    web.route("intraday/feed/book/", feed.BookFeed, "book_feed"),
    web.route("intraday/feed/trades/", feed.TradeFeed, "trade_feed"),
]
