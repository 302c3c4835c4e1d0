"""The day-ahead market's addresses."""

from markets.dayahead.api import console as console_api
from markets.dayahead.api import limits as limits_api
from markets.dayahead.api import orders as orders_api
from markets.dayahead.api import outcomes as outcomes_api
from markets.dayahead.api import results as results_api
from markets.dayahead.views import (
    confirmations,
    console,
    hourly,
    indivisible,
    interventions,
    limits,
    orders,
    relayed,
    results,
)
from mms.core import web

PAGES = [
    web.route("day-ahead/orders/", orders.MyOrders, "orders"),
    web.route("day-ahead/orders/hourly/", hourly.HourlyOrders, "hourly"),
    web.route("day-ahead/orders/blocks/", indivisible.BlockOrders, "blocks"),
    web.route("day-ahead/orders/flexible/", indivisible.FlexibleOrders, "flexible"),
    web.route("day-ahead/orders/upload/", orders.OrderUpload, "upload"),
    web.route("day-ahead/orders/<id:entry>/", orders.OrderEntry, "order"),
    web.route("day-ahead/results/", results.Results, "results"),
    web.route("day-ahead/confirmations/", confirmations.Confirmations, "confirmations"),
    web.route("day-ahead/confirmations/<id:confirmation_id>/", confirmations.ConfirmationPage, "confirmation"),
    web.route("day-ahead/console/", console.Console, "console"),
    web.route("day-ahead/days/<day:day>/runs/<id:number>/book/", console.BookFile, "book"),
    web.route("day-ahead/days/<day:day>/runs/<id:number>/lines/", console.LinesFile, "lines"),
    web.route("day-ahead/days/<day:day>/book/", console.BookFile, "day_book"),
    web.route("day-ahead/days/<day:day>/lines/", console.LinesFile, "day_lines"),
    web.route("day-ahead/console/interventions/", interventions.Interventions, "interventions"),
    web.route("day-ahead/console/relayed/", relayed.RelayedOrders, "relayed"),
    web.route("day-ahead/trade-limits/", limits.TradeLimits, "trade_limits"),
    web.route("day-ahead/order-limits/", limits.OrderLimits, "limits"),
]
ENDPOINTS = [
    web.route("day-ahead/orders/", orders_api.Orders, "orders"),
    web.route("day-ahead/orders/file/", orders_api.OrdersFile, "orders_file"),
    web.route("day-ahead/orders/left-out/", orders_api.Exclusions, "left_out"),
    web.route("day-ahead/orders/<id:entry>/", orders_api.OneOrder, "order"),
    web.route("day-ahead/prices/", results_api.Prices, "prices"),
    web.route("day-ahead/curves/", results_api.Curves, "curves"),
    web.route("day-ahead/outcomes/", outcomes_api.Outcomes, "outcomes"),
    web.route("day-ahead/confirmations/", results_api.Confirmations, "confirmations"),
    web.route("day-ahead/confirmations/<id:confirmation_id>/", results_api.OneConfirmation, "confirmation"),
    web.route("day-ahead/days/<day:day>/", results_api.DeliveryDay, "day"),
    web.route("day-ahead/days/<day:day>/runs/", results_api.Auctions, "runs"),
    web.route("day-ahead/days/<day:day>/runs/<id:number>/book/", results_api.AuctionBook, "book"),
    web.route("day-ahead/days/<day:day>/runs/<id:number>/lines/", console_api.RunLines, "lines"),
    web.route("day-ahead/days/<day:day>/runs/<id:number>/verdict/", console_api.Verdict, "verdict"),
    web.route("day-ahead/days/<day:day>/book/", console_api.DayBook, "day_book"),
    web.route("day-ahead/days/<day:day>/lines/", console_api.DayLines, "day_lines"),
    web.route("day-ahead/days/<day:day>/progress/", console_api.DayProgress, "progress"),
    web.route("day-ahead/days/<day:day>/interventions/", console_api.Interventions, "interventions"),
    web.route("day-ahead/days/<day:day>/move-deadlines/", console_api.Deadlines, "move_deadlines"),
    web.route("day-ahead/days/<day:day>/reopen-gate/", console_api.Reopening, "reopen_gate"),
    web.route("day-ahead/days/<day:day>/fall-back/", console_api.Fallback, "fall_back"),
    web.route("day-ahead/relayed-orders/", console_api.RelayedOrders, "relayed"),
    web.route("day-ahead/relayed-orders/file/", console_api.RelayedOrdersFile, "relayed_file"),
    web.route("day-ahead/relayed-orders/<id:entry>/withdraw/", console_api.RelayedWithdrawal, "relayed_withdrawal"),
    web.route("day-ahead/trade-limits/", limits_api.TradeLimits, "trade_limits"),
    web.route("day-ahead/trade-limits/file/", limits_api.TradeLimitsFile, "trade_limits_file"),
    web.route("day-ahead/flows/", limits_api.Flows, "flows"),
    web.route("day-ahead/order-limits/", limits_api.OrderLimits, "limits"),
]
