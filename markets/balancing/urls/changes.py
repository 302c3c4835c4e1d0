"""The addresses of checks, changes and the malfunction fallback."""

from markets.balancing import api_changes as api
from markets.balancing.views import changes, checks
from mms.core.web import route

PAGES = [
    route("balancing/changes/", changes.Changes, "changes"),
    route("balancing/changes/<id:change_id>/", changes.OneChange, "change"),
    route("balancing/fallback/", checks.FallbackPage, "fallback"),
]

ENDPOINTS = [
    route("balancing/doubts/", api.Doubts, "doubts"),
    route("balancing/corrections/", api.Corrections, "corrections"),
    route("balancing/changes/", api.Changes, "changes"),
    route("balancing/changes/volume/", api.VolumeChanges, "volume_changes"),
    route("balancing/changes/availability/", api.AvailabilityChanges, "availability_changes"),
    route("balancing/changes/<id:change_id>/", api.OneChange, "change"),
    route("balancing/changes/<id:change_id>/approve/", api.ApproveChange, "approve_change"),
    route("balancing/changes/<id:change_id>/reject/", api.RejectChange, "reject_change"),
    route("balancing/changes/<id:change_id>/withdraw/", api.WithdrawChange, "withdraw_change"),
    route("balancing/gate/move/", api.MoveGate, "move_gate"),
    route("balancing/fallbacks/", api.Fallbacks, "fallbacks"),
    route("balancing/fallbacks/<day:day>/end/", api.EndFallback, "end_fallback"),
]
