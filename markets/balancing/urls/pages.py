"""The pages' addresses."""

from markets.balancing.views import (
    agreement,
    changes,
    desk,
    fallback,
    forecast,
    instructions,
    issuing,
    offers,
    prices,
    proposals,
    schedules,
    submissions,
)
from mms.core.web import route

PAGES = [
    route("balancing/submissions/", submissions.Submissions, "submissions"),
    route("balancing/schedules/", schedules.Schedules, "schedules"),
    route("balancing/offers/", offers.Offers, "offers"),
    route("balancing/changes/", changes.Changes, "changes"),
    route("balancing/changes/<id:change_id>/", changes.OneChange, "change"),
    route("balancing/fallback/", fallback.FallbackPage, "fallback"),
    route("balancing/desk/", desk.DeskPage, "desk"),
    route("balancing/desk/instruct/", issuing.Take, "take"),
    route("balancing/desk/need/", proposals.Propose, "proposal"),
    route("balancing/desk/forecast/", forecast.Forecast, "forecast"),
    route("balancing/desk/skipped/", proposals.Skips, "skips"),
    route("balancing/instructions/", instructions.Instructions, "instructions"),
    route("balancing/instructions/new/", issuing.Issue, "issue"),
    route("balancing/instructions/record/", issuing.Record, "record"),
    route("balancing/instructions/agreement/", agreement.DayAgreement, "agreement"),
    route("balancing/instructions/<id:instruction_id>/", instructions.OneInstruction, "instruction"),
    route("balancing/prices/", prices.Prices, "prices"),
]
