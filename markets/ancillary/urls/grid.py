"""The addresses of reactive power, black start and capacity leasing."""

from markets.ancillary.api import black_start, leasing, reactive
from markets.ancillary.views.black_start import BlackStart
from markets.ancillary.views.leasing import Leases, LeasingTender
from markets.ancillary.views.reactive import Monitoring, Reactive
from mms.core.web import route

PAGES = [
    route("ancillary/reactive/", Reactive, "reactive"),
    route("ancillary/reactive/monitoring/", Monitoring, "reactive-monitoring"),
    route("ancillary/black-start/", BlackStart, "black-start"),
    route("ancillary/leasing/", Leases, "leasing"),
    route("ancillary/leasing/tenders/<id:tender_id>/", LeasingTender, "leasing-tender"),
]
ENDPOINTS = [
    route("ancillary/reactive/instructions/", reactive.Instructions, "reactive-instructions"),
    route("ancillary/reactive/instructions/<id:instruction_id>/end/", reactive.End, "reactive-end"),
    route("ancillary/reactive/records/file/", reactive.RecordsFile, "reactive-records-file"),
    route("ancillary/reactive/withdrawals/file/", reactive.WithdrawalsFile, "reactive-withdrawals-file"),
    route("ancillary/reactive/usage-fees/", reactive.UsageFees, "reactive-usage-fees"),
    route("ancillary/reactive/hours/", reactive.Hours, "reactive-hours"),
    route("ancillary/reactive/standings/", reactive.Standings, "reactive-standings"),
    route("ancillary/reactive/breaches/", reactive.Breaches, "reactive-breaches"),
    route("ancillary/reactive/charges/", reactive.Charges, "reactive-charges"),
    route("ancillary/black-start/findings/", black_start.Findings, "black-start-findings"),
    route("ancillary/black-start/uses/", black_start.Uses, "black-start-uses"),
    route("ancillary/black-start/charges/", black_start.Charges, "black-start-charges"),
    route("ancillary/leasing/tenders/<id:tender_id>/need/", leasing.Need, "leasing-need"),
    route("ancillary/leasing/tenders/<id:tender_id>/technologies/", leasing.Technologies, "leasing-technologies"),
    route("ancillary/leasing/tenders/<id:tender_id>/applications/", leasing.Applications, "leasing-applications"),
    route("ancillary/leasing/applications/<id:application_id>/decide/", leasing.Decision, "leasing-decide"),
    route("ancillary/leasing/tenders/<id:tender_id>/ranking/", leasing.Ranking, "leasing-ranking"),
    route("ancillary/leasing/months/", leasing.Months, "leasing-months"),
    route("ancillary/leasing/charges/", leasing.Charges, "leasing-charges"),
]
