from markets.ancillary.api import demand as api
from markets.ancillary.views import demand as views
from mms.core.web import route

PAGES = [
    route("ancillary/demand/", views.Cuts, "demand"),
    route("ancillary/demand/cuts/<id:cut_id>/", views.Cut, "demand-cut"),
    route("ancillary/demand/volumes/", views.Volumes, "demand-volumes"),
    route("ancillary/demand/amounts/", views.Amounts, "demand-amounts"),
]
ENDPOINTS = [
    route("ancillary/demand/instructions/", api.Instructions, "demand-instructions"),
    route("ancillary/demand/trips/", api.Trips, "demand-trips"),
    route("ancillary/demand/cuts/", api.Cuts, "demand-cuts"),
    route("ancillary/demand/cuts/<id:cut_id>/cancel/", api.Cancellation, "demand-cancel"),
    route("ancillary/demand/cuts/<id:cut_id>/delivery/", api.Delivery, "demand-delivery"),
    route("ancillary/demand/volume-changes/", api.VolumeChanges, "demand-volume-changes"),
    route("ancillary/demand/volume-changes/request/", api.VolumeRequests, "demand-volume-request"),
    route("ancillary/demand/volume-changes/<id:change_id>/decision/", api.VolumeDecision, "demand-volume-decision"),
    route("ancillary/demand/charges/", api.Charges, "demand-charges"),
]
