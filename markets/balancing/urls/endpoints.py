"""The addresses under `/api/v1/`."""

from markets.balancing.api import agreement, changes, desk, instructions, prices, submissions
from mms.core.web import route

ENDPOINTS = [
    route("balancing/gate/", submissions.Gate, "gate"),
    route("balancing/units/", submissions.Units, "units"),
    route("balancing/schedules/", submissions.Schedules, "schedules"),
    route("balancing/schedules/<day:day>/<str:unit>/", submissions.OneSchedule, "schedule"),
    route("balancing/offers/", submissions.Offers, "offers"),
    route("balancing/offers/<day:day>/<str:unit>/", submissions.OneOffer, "offer"),
    route("balancing/schedules/file/", submissions.SchedulesFile, "schedules_file"),
    route("balancing/offers/file/", submissions.OffersFile, "offers_file"),
    route("balancing/doubts/", changes.Doubts, "doubts"),
    route("balancing/corrections/", changes.Corrections, "corrections"),
    route("balancing/changes/", changes.Changes, "changes"),
    route("balancing/changes/volume/", changes.VolumeChanges, "volume_changes"),
    route("balancing/changes/availability/", changes.AvailabilityChanges, "availability_changes"),
    route("balancing/changes/<id:change_id>/", changes.OneChange, "change"),
    route("balancing/changes/<id:change_id>/approve/", changes.ApproveChange, "approve_change"),
    route("balancing/changes/<id:change_id>/reject/", changes.RejectChange, "reject_change"),
    route("balancing/changes/<id:change_id>/withdraw/", changes.WithdrawChange, "withdraw_change"),
    route("balancing/gate/move/", changes.MoveGate, "move_gate"),
    route("balancing/fallbacks/", changes.Fallbacks, "fallbacks"),
    route("balancing/fallbacks/<day:day>/end/", changes.EndFallback, "end_fallback"),
    route("balancing/instructions/", instructions.Instructions, "instructions"),
    route("balancing/instructions/recorded/", instructions.RecordedInstructions, "recorded_instructions"),
    route("balancing/instructions/file/", instructions.InstructionsFile, "instructions_file"),
    route("balancing/instructions/<id:instruction_id>/", instructions.OneInstruction, "instruction"),
    route("balancing/instructions/<id:instruction_id>/end/", instructions.EndInstruction, "end_instruction"),
    route(
        "balancing/instructions/<id:instruction_id>/acknowledge/", instructions.Acknowledge, "acknowledge_instruction"
    ),
    route("balancing/instructions/<id:instruction_id>/cannot-comply/", instructions.CannotComply, "cannot_comply"),
    route("balancing/acceptances/", instructions.Acceptances, "acceptances"),
    route("balancing/agreement/<day:day>/", agreement.Agree, "agree_instructions"),
    route("balancing/instructions/<id:instruction_id>/dispute/", agreement.Dispute, "dispute_instruction"),
    route("balancing/instructions/<id:instruction_id>/decide/", agreement.Decide, "decide_dispute"),
    route("balancing/disputes/", agreement.Disputes, "disputes"),
    route("balancing/prices/", prices.Prices, "prices"),
    route("balancing/congestion-volumes/", prices.CongestionVolumes, "congestion_volumes"),
    route("balancing/merit-order/", desk.MeritOrder, "merit_order"),
    route("balancing/proposals/", desk.Proposals, "proposals"),
    route("balancing/proposals/confirm/", desk.ConfirmProposal, "confirm_proposal"),
    route("balancing/skipped-offers/", desk.SkippedOffers, "skipped_offers"),
    route("balancing/forecast/", desk.Forecast, "forecast"),
]
