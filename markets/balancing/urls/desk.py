"""The addresses of proposals, the forecast, answers and instruction agreement."""

from markets.balancing import dispatch_api as api
from markets.balancing.views import agreement, forecast, instructions, proposals
from mms.core.web import route

_ONE = "balancing/instructions/<id:instruction_id>"

PAGES = [
    route("balancing/desk/need/", proposals.Propose, "proposal"),
    route("balancing/desk/forecast/", forecast.Forecast, "forecast"),
    route("balancing/desk/skipped/", proposals.Skips, "skips"),
    route("balancing/instructions/record/", instructions.Record, "record"),
    route("balancing/instructions/agreement/", agreement.DayAgreement, "agreement"),
]

ENDPOINTS = [
    route("balancing/instructions/recorded/", api.RecordedInstructions, "recorded_instructions"),
    route(f"{_ONE}/acknowledge/", api.Acknowledge, "acknowledge_instruction"),
    route(f"{_ONE}/cannot-comply/", api.CannotComply, "cannot_comply"),
    route(f"{_ONE}/dispute/", api.Dispute, "dispute_instruction"),
    route(f"{_ONE}/decide/", api.Decide, "decide_dispute"),
    route("balancing/agreement/<day:day>/", api.Agree, "agree_instructions"),
    route("balancing/disputes/", api.Disputes, "disputes"),
    route("balancing/proposals/", api.Proposals, "proposals"),
    route("balancing/proposals/confirm/", api.ConfirmProposal, "confirm_proposal"),
    route("balancing/skipped-offers/", api.SkippedOffers, "skipped_offers"),
    route("balancing/forecast/", api.Forecast, "forecast"),
    route("balancing/congestion-volumes/", api.CongestionVolumes, "congestion_volumes"),
]
