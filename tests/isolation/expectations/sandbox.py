from tests.isolation.expecting import ACCOUNTS, ANYBODY, BANK, MARKET, PARTICIPANTS, pages, posts, reads, writes

EXPECTED = [
    *posts(ANYBODY, "/sandbox/sign-in/", username="peer"),
    *pages(ACCOUNTS, "/sandbox/clock/ /sandbox/clock/strip/"),
    *reads(ACCOUNTS, "sandbox/clock/"),
    *pages(PARTICIPANTS | MARKET | BANK, "/sandbox/bank/"),
    *reads(PARTICIPANTS | MARKET | BANK, "sandbox/bank/"),
    *writes(PARTICIPANTS | MARKET | BANK, "sandbox/bank/"),
]
