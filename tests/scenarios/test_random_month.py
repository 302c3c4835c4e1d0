"""A seeded random month of two days and two zones, which uses every optional file."""

import io
import random
import zipfile
from contextlib import contextmanager
from datetime import date
from decimal import Decimal

from django.db import transaction

from mms.core import clock
from mms.sandbox import replay
from registration.models import User
from settlement.statements.queries import results

DAYS = ("2024-02-28", "2024-02-29")
FEE = Decimal("1234.57")
HOURS = (9, 10, 11, 12)


def write_month(folder, seed):
    pick = random.Random(seed).randint
    first, last = DAYS
    files = {
        "settings": ["name,value", f"market_operation_fee,{FEE}"],
        "opening": ["first_day", first],
        "rules": ["parameter,valid_from,value", f"market.price_cap,{last},3000.00"],
        "participants": [
            "participant,name,licence,leader,day_ahead",
            *(f"{code},Örnek {code},generation,,yes" for code in "BAC"),
            "D,Örnek D,retail,,no",
        ],
        "day_ahead_periods": ["participant,valid_from,valid_to", f"D,{last},"],
        "memberships": ["member,leader,valid_from,valid_to", "C,D,2024-02-01,"],
        "units": [
            "unit,participant,kind,connection,balancing,fuel,capacity_mw,zone",
            *(f"U{code},{code},generation,transmission,yes,hydro,500,TR1" for code in "AB"),
            "UC,C,generation,distribution,no,wind,500,TR2",
            "UE,C,generation,distribution,no,wind,500,TR1",
            "UD,D,consumption,transmission,no,,900,TR2",
        ],
        "unit_changes": ["unit,participant,balancing,capacity_mw,valid_from", f"UE,A,no,400,{last}"],
        "meters": [
            "meter,unit,sign,transformer_loss,line_loss,grid,valid_from,valid_to",
            *(f"M{code},U{code},1,0.00{pick(1, 9)},0.01,yes,," for code in "ABD"),
            f"MC,UC,1,0,0,no,,{last}",
            f"MC,UE,1,0,0,no,{last},",
            "ME,UE,1,0,0,no,,",
            "HOME,UD,1,0.003,0,no,,",
            f"FLAT,UD,1,0,0,no,,{last}",
        ],
        "meter_periods": ["meter,profile_group,valid_from,valid_to", "HOME,HOUSE,,", f"FLAT,HOUSE,,{last}"],
        "totals": ["meter,month,supply_kwh,withdrawal_kwh", "HOME,2024-02,0,7001.5", "FLAT,2024-02,0,903"],
        "profiles": [
            "profile_group,date,hour,weight",
            *(f"HOUSE,2024-02-{day:02},{hour},{pick(1, 9)}" for day in range(1, 30) for hour in range(24)),
        ],
        "grid_meters": ["meter,transformer_loss,line_loss", "MG,0.002,0"],
        "trade_limits": ["date,from,to,hour,lots"],
        "day_ahead_orders": ["date,participant,order,type,hour,price,lots,parent,window_end,zone"],
        "contracts": ["seller,buyer,date,hour,lots,zone"],
        "intraday_orders": ["order,time,participant,contract,price,lots,action"],
        "schedules": ["unit,date,hour,fdgs_mwh,available_mw"],
        "balancing_offers": ["unit,date,hour,direction,level,mw,price"],
        "instructions": ["unit,direction,start,end,mw,reason,emergency,issued,agreed_mw"],
        "readings": ["meter,date,hour,supply_kwh,withdrawal_kwh"],
    }
    for day, cap in zip(DAYS, (2700, 3000), strict=True):
        at, contract = f"{day}T{{}}:00+03:00".format, f"PH2402{day[-2:]}12"
        for hour in HOURS:
            files["trade_limits"].append(f"{day},TR1,TR2,{hour},{pick(10, 90)}")
            files["contracts"].append(f"C,D,{day},{hour},{pick(1, 999)},TR2")
            for code, zone in (("A", "TR1"), ("B", "TR1"), ("C", "TR2")):
                for price, lots in ((0, pick(500, 900)), (cap, -pick(500, 900))):
                    files["day_ahead_orders"].append(f"{day},{code},H{hour},hourly,{hour},{price},{lots},,,{zone}")
            for name, price, parent in (("P", 1300, ""), ("K", 900, "P")):
                files["day_ahead_orders"].append(f"{day},A,{name},block,{hour},{price},-50,{parent},,TR1")
            for unit in ("UA", "UB"):
                for level in (1, 2):
                    up, down = 2400 + 100 * level + pick(0, 99), 300 - 100 * level + pick(0, 99)
                    files["balancing_offers"].append(f"{unit},{day},{hour},up,{level},20,{up}")
                    files["balancing_offers"].append(f"{unit},{day},{hour},down,{level},20,{down}")
        files["intraday_orders"] += [
            f"S1,{at('07:00')},A,{contract},1500.00,-{pick(60, 90)},",
            f"S2,{at('07:01')},A,{contract},1000.00,-30,",
            f"B1,{at('07:02')},B,{contract},900.00,50,",
            f"S2,{at('07:03')},A,{contract},1000.00,-30,cancel",
            f"B1,{at('07:04')},B,{contract},1600.00,55,change",
        ]
        files["instructions"] += [
            f"UA,up,{at('10:20')},{at('11:31')},{pick(12, 20)},transmission_overload,no,{at('08:00')},",
            f"UA,up,{at('10:07')},{at('10:50')},{pick(12, 20)},supply_demand_balance,no,,11",
            f"UB,down,{at('11:13')},{at('12:44')},{pick(41, 60)},supply_demand_balance,yes,,",
        ]
        for hour in range(24):
            files["schedules"] += [f"{unit},{day},{hour},200,500" for unit in ("UA", "UB")]
            files["readings"] += [f"M{code},{day},{hour},{pick(90_000, 99_000)}.5,{pick(0, 99)}" for code in "ABCEG"]
            files["readings"].append(f"MD,{day},{hour},0,{pick(250_000, 260_000)}.25")
    folder.mkdir()
    for name, lines in files.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")
    return folder


@contextmanager
def played(folder):
    """The month's result files, on a database that is empty again afterwards."""
    with transaction.atomic():
        case = replay.read_case(folder)
        assert case.warnings == []
        replay.play(case)
        yield {name: content for name, content in replay.result_files(case.month).items() if name.endswith(".csv")}
        transaction.set_rollback(True)


def test_money_sums_to_zero_and_the_same_inputs_and_the_export_give_the_same_result(db, client, tmp_path):
    folder, exported = write_month(tmp_path / "month", seed=6), tmp_path / "exported"
    with played(folder) as first, clock.frozen(results.latest_run(date(2024, 2, 1)).published_at):
        lines = [line.split(",") for line in first["statements.csv"].decode().splitlines()[1:]]
        congestion = Decimal(results.final_run(date(2024, 2, 1)).congestion_kurus) / 100
        assert congestion > 0
        assert sum(Decimal(amount) for *_, amount in lines) == -FEE - congestion
        # Each day, the changed purchase of 55 lots passes the cancelled sale by, and meets the one at 1,500.00.
        assert ["A", "intraday_sales", "16500.00"] in lines

        for outsider in ("trader-1", "system-operator"):
            client.force_login(User.objects.get(username=outsider))
            assert client.get("/settlement/export/2024-02/").status_code == 403
            assert client.get("/api/v1/settlement/months/2024-02/export/").status_code == 403
        client.force_login(User.objects.get(username="market-operator"))
        assert 'href="/settlement/export/2024-02/"' in client.get("/settlement/export/").text
        assert client.get("/settlement/export/2024-02/")["Content-Type"] == "application/zip"
        assert client.get("/api/v1/settlement/months/2024-01/export/").status_code == 404
        answer = client.get("/api/v1/settlement/months/2024-02/export/")
        zipfile.ZipFile(io.BytesIO(answer.content)).extractall(exported)
    for again in (exported, folder):
        with played(again) as files:
            assert files == first
    assert list(replay.departures(exported, first)) == []
    other = {"statements.csv": first["statements.csv"].replace(b"A,intraday_sales,16500.00\n", b"")}
    assert list(map(str, replay.departures(exported, other))) == [
        "The market settled this, and the replay did not: A,intraday_sales,16500.00"
    ]
