from markets.intraday import api
from markets.intraday.views import records, screen
from mms.core import web

PAGES = [
    web.route("intraday/contracts/", screen.NextContract, "screen"),
    web.route("intraday/contracts/<str:contract>/", screen.Screen, "contract"),
    web.route("intraday/orders/", records.Orders, "orders"),
    web.route("intraday/orders/<id:order_id>/", records.OneOrder, "order"),
    web.route("intraday/trades/", records.Trades, "trades"),
    web.route("intraday/trades/<id:trade_id>/", records.OneTrade, "trade"),
    web.route("intraday/prices/", records.Prices, "prices"),
]
ENDPOINTS = [
    web.route("intraday/contracts/", api.Board, "contracts"),
    web.route("intraday/contracts/<str:contract>/depth/", api.Depth, "depth"),
    web.route("intraday/orders/", api.Orders, "orders"),
    web.route("intraday/orders/file/", api.OrdersFile, "file"),
    web.route("intraday/orders/<id:order_id>/", api.OneOrder, "order"),
    web.route("intraday/orders/<id:order_id>/cancel/", api.Cancel, "cancel"),
    web.route("intraday/orders/<id:order_id>/history/", api.History, "history"),
    web.route("intraday/trades/", api.Trades, "trades"),
    web.route("intraday/trades/<id:trade_id>/", api.OneTrade, "trade"),
    web.route("intraday/market-trades/", api.MarketTrades, "market_trades"),
]
