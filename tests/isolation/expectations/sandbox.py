from tests.isolation.expecting import ACCOUNTS, ANYBODY, pages, posts, reads

EXPECTED = [
    *posts(ANYBODY, "/sandbox/sign-in/", username="peer"),
    *pages(ACCOUNTS, "/sandbox/clock/ /sandbox/clock/strip/"),
    *reads(ACCOUNTS, "sandbox/clock/"),
]
