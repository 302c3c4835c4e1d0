"""Day-ahead planning in the menu, on the days when it runs."""

from markets.planning.rules.parameters import planning_runs
from mms.core import web
from mms.core.text import msg

MENU = [
    web.Entry(web.Section.PLANNING, label, f"planning:{page}", exists=planning_runs)
    for label, page in (
        (msg("Schedules (GÜP)"), "schedules"),
        (msg("Consumption forecasts"), "forecasts"),
        (msg("Planning offers"), "offers"),
        (msg("Day-ahead plan"), "results"),
    )
]
