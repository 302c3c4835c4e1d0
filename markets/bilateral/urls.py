from markets.bilateral import api
from markets.bilateral.views import contracts, notifications
from mms.core import web

_NOTIFICATION = "bilateral/notifications/<id:notification_id>/"

PAGES = [
    web.route("bilateral/contracts/", contracts.Contracts, "contracts"),
    web.route("bilateral/contracts/new/", contracts.Notify, "notify"),
    web.route("bilateral/contracts/upload/", contracts.Upload, "upload"),
    web.route("bilateral/contracts/<id:version_id>/", contracts.Contract, "contract"),
    web.route("bilateral/notifications/", notifications.Notifications, "notifications"),
    web.route(_NOTIFICATION, notifications.OneNotification, "notification"),
]
ENDPOINTS = [
    web.route("bilateral/contracts/", api.Contracts, "contracts"),
    web.route("bilateral/contracts/file/", api.ContractsFile, "file"),
    web.route("bilateral/contracts/<id:version_id>/", api.Contract, "contract"),
    web.route("bilateral/cancellations/", api.Cancellations, "cancellations"),
    web.route("bilateral/position/", api.Position, "position"),
    web.route("bilateral/notifications/", api.Notifications, "notifications"),
    web.route("bilateral/notifications/confirm/", api.ConfirmAll, "confirm_all"),
    web.route(_NOTIFICATION, api.OneNotification, "notification"),
    web.route(f"{_NOTIFICATION}confirm/", api.Confirm, "confirm"),
    web.route(f"{_NOTIFICATION}decline/", api.Decline, "decline"),
    web.route(f"{_NOTIFICATION}withdraw/", api.Withdraw, "withdraw"),
]
