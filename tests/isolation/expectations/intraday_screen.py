from tests.isolation.expecting import MARKET, PARTICIPANTS, pages

EXPECTED = [
    *pages(PARTICIPANTS | MARKET, "/intraday/?day={day} /intraday/blocks/?day={day}"),
    *pages(PARTICIPANTS, "/intraday/limits/"),
    *pages(MARKET, "/intraday/halts/"),
]
