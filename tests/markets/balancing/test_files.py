"""Schedules, offers and instructions from files."""

import pytest
from django.db import transaction

from markets.balancing import files
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries.submissions import levels_of
from mms.core import tables
from mms.core.errors import Refusal
from tests.markets.balancing.plants import UP, schedule
from tests.world import DAY, at


def table(layout, *lines):
    header = ",".join(column.name for column in layout.columns[: lines[0].count(",") + 1])
    return tables.read("\n".join([header, *lines]).encode(), "in.csv", layout)


def refused(submit, **arguments):
    with pytest.raises(Refusal) as caught, transaction.atomic():
        submit(**arguments)
    return str(caught.value)


def test_a_turkish_spreadsheet_of_schedules_is_read_in_any_order(cast):
    lines = ["UEVÇB;Tarih;Saat;KGÜP;EAK", *(f"GAS1;01.02.2024;{h:02}:00;{h},5;600" for h in reversed(range(24)))]
    rows = tables.read("\r\n".join(lines).encode("cp1254"), "kgup.csv", files.SCHEDULES)
    assert files.submit_schedule_rows(actor=cast.gas, rows=rows) == 1
    assert Schedule.objects.get().fdgs_wh[:2] == [500_000, 1_500_000]


def test_a_missing_hour_is_named(cast):
    rows = table(files.SCHEDULES, *(f"GAS1,2024-02-01,{hour},1,1" for hour in range(24) if hour != 7))
    assert "lacks these hours of 2024-02-01: 7" in refused(files.submit_schedule_rows, actor=cast.gas, rows=rows)


def test_a_day_outside_its_gate_undoes_the_whole_file(cast):
    rows = table(files.SCHEDULES, *(f"GAS1,2024-02-0{day},{hour},1,1" for day in (1, 2) for hour in range(24)))
    assert refused(files.submit_schedule_rows, actor=cast.gas, rows=rows).startswith("in.csv, row 26, column date")
    assert not Schedule.objects.exists()


def test_offer_levels_go_by_their_number_not_by_their_row(cast):
    schedule(cast.gas, "GAS1", 400, 600)
    rows = table(files.OFFERS, "GAS1,2024-02-01,3,YAL,2,5,2200", "GAS1,2024-02-01,3,up,1,20,2100.50")
    files.submit_offer_rows(actor=cast.gas, rows=rows)
    assert levels_of(Offer.objects.get()) == {(3, UP): [(20, 210_050), (5, 220_000)]}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("GAS1,2024-02-01,3,down,1,20,2000.01", "row 3, column price: Hour 3, Down (YAT), level 1: 2,000.01 TL/MWh"),
        ("GAS1,2024-02-01,3,up,3,20,2100", "row 3, column level: Hour 3: level 3 comes without level 2"),
        ("GAS1,2024-02-01,3,up,1,20,2100", "row 3: This repeats row 2"),
        ("DAM1,2024-02-01,3,up,1,20,2100", "row 3, column unit: You have no unit DAM1"),
    ],
)
def test_a_bad_offer_names_its_row_and_column(cast, line, words):
    schedule(cast.gas, "GAS1", 400, 600)
    rows = table(files.OFFERS, "GAS1,2024-02-01,3,up,1,20,2100", line)
    assert words in refused(files.submit_offer_rows, actor=cast.gas, rows=rows)


def test_an_instructions_tag_must_be_its_reasons(running):
    line = "GAS1,up,2024-02-01T10:36:00+03:00,2024-02-01T11:11:00+03:00,33,{},transmission_overload"
    good, bad = table(files.INSTRUCTIONS, line.format(1), line.format(0))
    assert files.issue_instruction_row(actor=running.dispatcher, row=good).ends_at == at(DAY, 11, 11)
    assert "row 3, column tag" in refused(files.issue_instruction_row, actor=running.dispatcher, row=bad)
