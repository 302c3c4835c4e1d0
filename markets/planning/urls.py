"""The addresses of day-ahead planning."""

from markets.planning import api
from markets.planning.views import offers, results, series
from mms.core.web import route

PAGES = [
    route("planning/schedules/", series.Schedules, "schedules"),
    route("planning/forecasts/", series.Forecasts, "forecasts"),
    route("planning/offers/", offers.Offers, "offers"),
    route("planning/results/", results.Results, "results"),
]
ENDPOINTS = [
    route("planning/schedules/", api.Schedules, "schedules"),
    route("planning/schedules/file/", api.SchedulesFile, "schedules-file"),
    route("planning/forecasts/", api.Forecasts, "forecasts"),
    route("planning/forecasts/file/", api.ForecastsFile, "forecasts-file"),
    route("planning/offers/", api.Offers, "offers"),
    route("planning/offers/file/", api.OffersFile, "offers-file"),
    route("planning/congestions/", api.Congestions, "congestions"),
    route("planning/results/", api.Results, "results"),
    route("planning/instructions/", api.Instructions, "instructions"),
    route("planning/foreseen-imbalances/", api.Foreseen, "foreseen-imbalances"),
]
