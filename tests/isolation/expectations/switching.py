from tests.isolation.expecting import (
    MARKET,
    PARTICIPANTS,
    READER,
    USERS,
    pages,
    reads,
    writes,
)

EXPECTED = [
    *pages(USERS, "/register/switching/"),
    *pages(PARTICIPANTS, "/register/switching/apply/ /register/switching/withdraw/"),
    *pages(PARTICIPANTS | READER, "/register/switching/answers/"),
    *pages(MARKET | READER, "/register/switching/indexes/"),
    *pages(MARKET, "/register/switching/processing/ /register/switching/region-units/"),
    *reads(USERS, "register/switching/?month=2024-03 register/switching/region-units/"),
    *writes(
        PARTICIPANTS,
        """register/switching/claims/ register/switching/claims/file/ register/switching/removals/
        register/switching/removals/file/ register/switching/withdrawals/ register/switching/withdrawals/file/""",
    ),
    *writes(PARTICIPANTS | READER, "register/switching/answers/ register/switching/answers/file/"),
    *writes(MARKET | READER, "register/switching/indexes/ register/switching/indexes/file/"),
    *writes(MARKET, "register/switching/rejections/ register/switching/rejections/file/"),
]
