import io
import shutil
import subprocess
import sys
import zipfile
from datetime import date
from pathlib import Path

import pytest
from django.db import connection

from mms.auditing.rules import NIGHTLY_EVENT
from mms.core import calendar, clock
from mms.core.errors import Refusal
from mms.core.models import Run
from mms.sandbox import replay
from registration.models import User
from registration.operations import meters
from settlement.export.archive import export_month
from tests.commands.running import mms, refusal_of

SCENARIO = Path(__file__).parents[1] / "scenarios/short-retailer-pays-for-up-regulation"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(SCENARIO, tmp_path / "month")


def edit(file, old, new):
    text = file.read_text()
    assert old in text
    file.write_text(text.replace(old, new))


def test_february_2024_agrees_with_an_independent_calculation(shared, tmp_path):
    case, out = shared / "cases/month-2024-02", tmp_path / "new/out"
    unused = {"DATABASE_URL": f"postgresql:///mms?host={tmp_path}", "REDIS_URL": f"unix://{tmp_path}/redis"}
    result = mms("replay", case, "--out", out, **unused)
    assert (result.returncode, result.stderr) == (0, "")
    compare = [sys.executable, shared / "tools/compare_month.py", case, out]
    assert subprocess.run(compare, capture_output=True, text=True).stdout == "0 differences\n"
    billed = {line.split(",")[0] for line in (case / "expected/statements.csv").read_text().splitlines()[1:]}
    assert len(list(out.glob("*.pdf"))) == len(billed)


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("readings.csv", "0,145000", "0,much", "readings.csv, row 3, column withdrawal_kwh: "),
        ("readings.csv", "M2,2024-02-29,5,0,0\n", "", "Meter M2 has no reading for 2024-02-29, hour 5"),
        ("contracts.csv", "2024-02-29", "2024-03-01", "row 2, column date: 2024-03-01 is not in February 2024"),
        ("intraday_orders.csv", "GEN,PH24022910", "GEN,PH99", "row 2, column contract: "),
        ("intraday_orders.csv", "2024-02-29T07:05:00+03:00", "", "row 3, column time: A replay needs a value"),
        ("intraday_orders.csv", "2024-02-29T07:05", "2099-02-01T07:05", "row 3, column time: By 2099"),
        ("intraday_orders.csv", "T07:05", "T09:05", "intraday_orders.csv, row 3"),
        ("day_ahead_orders.csv", "SHOP", "NOBODY", "row 4, column participant: No participant has the code NOBODY"),
        ("contracts.csv", "SHOP", "NOBODY", "row 2, column buyer: No participant has the code NOBODY"),
        ("balancing_offers.csv", "PLANT", "MILL", "row 2, column unit: No unit MILL"),
        ("balancing_offers.csv", "1200.00", "999.99", "balancing_offers.csv, row 2, column price: "),
    ],
)
def test_a_bad_row_is_refused_by_file_row_and_column(db, folder, file, old, new, cause):
    edit(folder / file, old, new)
    with pytest.raises(Refusal) as refused:
        replay.play(replay.read_case(folder))
    assert str(refused.value).startswith(str(folder / file))
    assert cause in str(refused.value)


@pytest.mark.parametrize(
    ("file", "text", "cause"),
    [
        ("opening.csv", "first_day\n2024-02-28\n2024-02-29", "row 3, column first_day: A market opens once"),
        ("rules.csv", "parameter,valid_from,value\nnone,2024-02-01,1", "row 2, column parameter: The rulebook has no"),
        ("rules.csv", "parameter,valid_from,value\nbalancing.agreement_days,2024-02-01,1.5", "a value such as 2"),
        ("memberships.csv", "member,leader,valid_from\nGEN,SHOP,2024-02-10", "on the first day of a month"),
        ("totals.csv", "meter,month,supply_kwh,withdrawal_kwh\nM1,2024-01,0,1", "2024-01-01 is not in February 2024"),
        (
            "intraday_orders.csv",
            "order,time,participant,contract,price,lots,action\nI9,2024-02-29T07:00:00+03:00,GEN,PH24022910,1,1,cancel",
            "row 2, column order: The participant has placed no order",
        ),
    ],
)
def test_a_bad_row_of_an_optional_file_is_refused_in_its_place(db, folder, file, text, cause):
    (folder / file).write_text(text)
    with pytest.raises(Refusal) as refused:
        replay.play(replay.read_case(folder))
    assert str(refused.value).startswith(str(folder / file))
    assert cause in str(refused.value)


def test_an_export_names_a_register_that_was_changed_after_its_run(db):
    case = replay.read_case(SCENARIO)
    replay.play(case)
    operator = User.objects.get(username="market-operator").actor
    with clock.frozen(calendar.day_start(date(2024, 3, 20))):
        meters.place_meter(actor=operator, code="M2", unit="TOWN", valid_from=case.first_day, sign=-1, reason="Wiring")
        exported = zipfile.ZipFile(io.BytesIO(export_month(actor=operator, month=case.month)))
    assert exported.read("LIMITATIONS.txt").startswith(b"The register of M2 was changed after this run.")


def test_a_replay_runs_the_markets_steps_but_no_nightly_audit(db, settings):
    case = replay.read_case(SCENARIO)
    connection.ensure_connection()
    settings.SANDBOX = False  # As the command has it. A sandbox has no nightly audit anyway.
    replay.play(case)
    played = set(Run.objects.values_list("event", flat=True))
    assert {"dayahead.clear", "balancing.publish_price", "billing.issue"} <= played
    assert NIGHTLY_EVENT not in played


def test_a_month_needs_its_settings_and_participants(tmp_path):
    with pytest.raises(Refusal) as refused:
        replay.read_case(tmp_path)
    assert [Path(problem.place["file"]).name for problem in refused.value.problems] == [
        "settings.csv",
        "participants.csv",
    ]


def test_a_misnamed_file_is_not_passed_over_in_silence(folder):
    (folder / "readings.csv").rename(folder / "reading.csv")
    case = replay.read_case(folder)
    assert case.month == date(2024, 2, 1)
    assert list(map(str, case.warnings)) == [
        f"{folder}/reading.csv is not one of a month's files, and is not read.",
        "There are no readings, so every meter is taken to read zero.",
    ]


def test_a_refused_replay_writes_nothing(folder, tmp_path):
    edit(folder / "contracts.csv", "300", "many")
    assert "contracts.csv, row 2, column lots" in refusal_of("replay", folder, "--out", tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_place_that_cannot_take_the_results_is_refused_first(folder):
    assert "cannot be written here" in refusal_of("replay", folder, "--out", folder / "units.csv/out")
