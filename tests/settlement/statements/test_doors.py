import re

from mms.core.actors import Role
from mms.core.models import Objection
from settlement.statements import queries
from settlement.statements.models import Line
from settlement.statements.rules.items import Item, Period
from tests import pages, world
from tests.settlement.signing_in import signed_in
from tests.settlement.statements import leap_day
from tests.settlement.statements.leap_day import MONTH

API = "/api/v1/settlement"


def line_of(participant, item):
    return Line.objects.get(statement__participant=participant, item=item)


def explanation(participant, item):
    query = {Period.HOUR: "day=2024-02-29&hour=10", Period.DAY: "day=2024-02-29", Period.MONTH: ""}[item.period]
    found = signed_in(world.user(participant)).get(f"{API}/lines/{line_of(participant, item).pk}/explanation/?{query}")
    return found.json()["amount"], {step["term"]: (step["working"], step["value"]) for step in found.json()["steps"]}


def test_every_amount_opens_into_its_formula_with_the_actual_numbers(settled):
    amount, steps = explanation(settled.town, Item.IMBALANCE_DEFICIT)
    assert amount == "-18045.60"
    assert steps["Withdrawal (UEÇM)"][1] == "-117.600 MWh"
    assert steps["Imbalance price"] == ("1,200.00 TL/MWh × 1.03", "1,236.00 TL/MWh")
    assert steps["Volume times price"][0] == "-14.600 MWh × 1,236.00 TL/MWh"

    _, steps = explanation(settled.gas, Item.UP_REGULATION)
    assert ("10 MW × (1 − 0.02000000) × 60 / 60", "9.800 MWh") in steps.values()
    _, steps = explanation(settled.gas, Item.DAY_AHEAD_SALES)
    assert steps["At the hour's price"] == ("98.000 MWh × 980.00 TL/MWh", "96,040.00 TL")
    _, steps = explanation(settled.town, Item.INTRADAY_PURCHASES)
    assert list(steps.values()) == [("−5.0 MWh × 1,100.00 TL/MWh", "-5,500.00 TL")]
    _, steps = explanation(settled.gas, Item.FEE_IMBALANCE)
    assert steps["Fixed share"] == ("1,200.00 TL × 0.25 / 2", "150.00 TL")
    assert steps["Variable share"] == ("1,200.00 TL × 0.75 × 4.800 MWh / 19.400 MWh", "222.68 TL")
    _, steps = explanation(settled.town, Item.RESIDUAL)
    assert steps["Residual (SBDT)"][1] == "1,722.72 TL"


def test_every_link_from_a_statement_opens(settled):
    for who, start in ((settled.gas, "statement"), (settled.shop, "statement"), (Role.MARKET_OPERATOR, "runs")):
        client, seen, waiting = signed_in(world.user(who)), set(), {f"/settlement/{start}/"}
        while waiting:
            seen.add(address := waiting.pop())
            page = client.get(address)
            assert page.status_code == 200, address
            if address.startswith("/settlement/") and "html" in page["Content-Type"]:
                links = re.findall(r'href="(/(?:settlement/[^"?]*|[^"?]*/\d+/))"', page.text)
                waiting |= {link for link in links if not re.search(r"-29/(?!10/)\d", link)} - seen
        assert who is settled.shop or any(address.endswith("2024-02-29/10/") for address in seen)


def test_the_api_gives_a_statement_down_to_its_hours(settled):
    client = signed_in(world.user(settled.gas))
    (statement,) = client.get(f"{API}/statements/?month=2024-02").json()["results"]
    assert (statement["participant"], statement["kind"], statement["total"]) == ("GAS", "final", "2324610.20")
    lines = {line["item"]: line for line in client.get(f"{API}/statements/{statement['id']}/lines/").json()}
    assert (lines["up_regulation"]["zone"], lines["fee_balancing"]["zone"]) == ("TR1", None)
    address = f"{API}/lines/{lines['up_regulation']['id']}"
    assert [day["amount"] for day in client.get(f"{address}/days/").json()] == ["11760.00"]
    assert [row["hour"] for row in client.get(f"{address}/hours/").json() if row["amount"] != "0.00"] == [10]
    for query in ("", "day=2024-02-28&hour=1", "day=2024-02-29&hour=24"):
        assert client.get(f"{address}/explanation/?{query}").status_code == 404
    volume = client.get(f"{API}/statements/{statement['id']}/volumes/?unit=GAS1").json()["results"][10]
    assert (float(volume["metered_supply"]), float(volume["supply"]), volume["substituted"]) == (120, 117.6, False)
    position = client.get(f"{API}/statements/{statement['id']}/imbalance/").json()["results"][10]
    assert (float(position["own_imbalance"]), position["amount"]) == (4.8, "4562.88")


def test_a_statement_is_shut_to_everybody_but_its_owner_and_the_market_operator(settled):
    line = line_of(settled.town, Item.IMBALANCE_DEFICIT)
    statement, day = f"statements/{line.statement_id}/", f"lines/{line.pk}/2024-02-29/"
    shared = (statement, f"{statement}volumes/", f"{statement}imbalance/")
    rest = (f"{statement}lines/", f"lines/{line.pk}/days/", f"lines/{line.pk}/hours/")
    addresses = [
        *(f"/settlement/{end}" for end in (*shared, f"lines/{line.pk}/", day, f"{day}10/")),
        *(f"{API}/{end}" for end in (*shared, *rest, f"lines/{line.pk}/explanation/?day=2024-02-29&hour=10")),
    ]
    runs = ["/settlement/runs/", f"/settlement/runs/{settled.run.pk}/", f"{API}/runs/{settled.run.pk}/prices/"]
    for who, status in (
        (settled.town, 200),
        (Role.MARKET_OPERATOR, 200),
        (settled.shop, 404),
        (settled.gas, 404),
        (Role.SYSTEM_OPERATOR, 403),
        (Role.METER_READER, 403),
    ):
        client = signed_in(world.user(who))
        assert {client.get(address).status_code for address in addresses} == {status}
        assert {client.get(address).status_code for address in runs} == {200 if who is Role.MARKET_OPERATOR else 403}


def test_a_participant_objects_from_its_statement(settled, client):
    client.force_login(world.user(settled.town))
    assert "Check your statement for February 2024" in client.get("/").text
    pages.submit(client, "/settlement/statement/", "File objection", grounds="Hour 10 is misread.")
    assert Objection.objects.get().subject_id == settled.run.statements.get(participant=settled.town).pk


def test_the_operator_mends_the_fee_and_runs_the_month_again(settled, client):
    client.force_login(world.user(Role.MARKET_OPERATOR))
    pages.submit(client, "/settlement/runs/", "Save fee", amount_kurus="7,200.00")
    assert "Settling a month again" in pages.submit(client, "/settlement/runs/", "Run again", reason="New fee").text
    assert sum(statement.total_kurus for statement in leap_day.work_off_reruns().statements.all()) == -720_000


def test_the_operator_does_the_same_through_the_api(settled):
    client = signed_in(world.user(Role.MARKET_OPERATOR))
    assert client.put(f"{API}/months/2024-02/fee/", {"amount": "7200.00"}, format="json").status_code == 200
    assert client.get(f"{API}/months/2024-02/fee/").json() == {"amount": "7200.00"}
    assert client.post(f"{API}/months/2024-02/reruns/", {"reason": "New fee"}, format="json").status_code == 204
    assert leap_day.work_off_reruns() == queries.final_run(MONTH)
    assert [run["fee"] for run in client.get(f"{API}/runs/").json()["results"]] == ["7200.00", "3600.00"]
