"""The balancing power market's addresses."""

from markets.balancing import api
from markets.balancing.views import desk, instructions, prices, submissions
from mms.core.web import route

PAGES = [
    route("balancing/submissions/", submissions.Submissions, "submissions"),
    route("balancing/schedules/", submissions.Schedules, "schedules"),
    route("balancing/offers/", submissions.Offers, "offers"),
    route("balancing/desk/", desk.DeskPage, "desk"),
    route("balancing/desk/instruct/", instructions.Take, "take"),
    route("balancing/instructions/", instructions.Instructions, "instructions"),
    route("balancing/instructions/new/", instructions.Issue, "issue"),
    route("balancing/instructions/<id:instruction_id>/", instructions.OneInstruction, "instruction"),
    route("balancing/prices/", prices.Prices, "prices"),
]

ENDPOINTS = [
    route("balancing/gate/", api.Gate, "gate"),
    route("balancing/units/", api.Units, "units"),
    route("balancing/schedules/", api.Schedules, "schedules"),
    route("balancing/schedules/file/", api.SchedulesFile, "schedules_file"),
    route("balancing/schedules/<day:day>/<str:unit>/", api.OneSchedule, "schedule"),
    route("balancing/offers/", api.Offers, "offers"),
    route("balancing/offers/file/", api.OffersFile, "offers_file"),
    route("balancing/offers/<day:day>/<str:unit>/", api.OneOffer, "offer"),
    route("balancing/instructions/", api.Instructions, "instructions"),
    route("balancing/instructions/file/", api.InstructionsFile, "instructions_file"),
    route("balancing/instructions/<id:instruction_id>/", api.OneInstruction, "instruction"),
    route("balancing/instructions/<id:instruction_id>/end/", api.EndInstruction, "end_instruction"),
    route("balancing/acceptances/", api.Acceptances, "acceptances"),
    route("balancing/merit-order/", api.MeritOrder, "merit_order"),
    route("balancing/prices/", api.Prices, "prices"),
]
