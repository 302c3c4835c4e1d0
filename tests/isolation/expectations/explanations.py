from tests.isolation.expecting import MARKET, OWNER, PARTICIPANTS, Who, pages, reads

_STATEMENT = "settlement/statements/{statement}"

EXPECTED = [
    *pages(PARTICIPANTS, "/settlement/group/?month={month}"),
    *pages(OWNER | MARKET, f"/{_STATEMENT}/group/ /{_STATEMENT}/pdf/ /{_STATEMENT}/xlsx/"),
    *pages(OWNER | MARKET, f"/{_STATEMENT}/records/{{day}}/10/"),
    *reads(OWNER | MARKET, f"{_STATEMENT}/group/ {_STATEMENT}/pdf/ {_STATEMENT}/xlsx/"),
    *reads(OWNER | MARKET, f"{_STATEMENT}/records/?day={{day}}&hour=10"),
    *reads(Who(0), f"{_STATEMENT}/group/TOWN/"),  # GAS is in no group, so TOWN's hours are not on its statement.
]
