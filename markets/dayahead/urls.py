"""The day-ahead market's addresses."""

from markets.dayahead.api import orders as orders_api
from markets.dayahead.api import outcomes as outcomes_api
from markets.dayahead.api import results as results_api
from markets.dayahead.views import confirmations, console, hourly, indivisible, orders, results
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
]
ENDPOINTS = [
    web.route("day-ahead/orders/", orders_api.Orders, "orders"),
    web.route("day-ahead/orders/upload/", orders_api.OrdersFile, "upload"),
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
]
