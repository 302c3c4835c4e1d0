from tests.isolation.expecting import MARKET, OPERATORS, PARTICIPANTS, SYSTEM, pages, reads, writes

NOTIFIERS = PARTICIPANTS | MARKET
EXPECTED = [
    *pages(NOTIFIERS, "/planning/schedules/ /planning/forecasts/ /planning/offers/"),
    *pages(PARTICIPANTS | OPERATORS, "/planning/results/"),
    *reads(NOTIFIERS, "planning/schedules/?day={day} planning/forecasts/?day={day} planning/offers/?day={day}"),
    *reads(NOTIFIERS, "planning/instructions/?day={day} planning/foreseen-imbalances/?day={day}"),
    *reads(PARTICIPANTS | OPERATORS, "planning/results/?day={day} planning/congestions/?day={day}"),
    *writes(NOTIFIERS, "planning/schedules/ planning/forecasts/ planning/offers/"),
    *writes(NOTIFIERS, "planning/schedules/file/ planning/forecasts/file/ planning/offers/file/"),
    *writes(
        SYSTEM, "planning/congestions/", day="2024-02-29", units=["GAS1"], first_hour=0, last_hour=1, reason="A line"
    ),
]
