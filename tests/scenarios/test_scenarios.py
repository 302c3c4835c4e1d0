"""Each folder here is a month in the replay's format, with results worked out by pencil under `expected/`.

The expected statements are complete. The expected prices need list only the hours that matter.
"""

from pathlib import Path

import pytest

from mms.sandbox import replay

FOLDERS = sorted(path.parent for path in Path(__file__).parent.glob("*/expected"))


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_a_month_comes_out_as_worked_by_pencil(db, folder):
    case = replay.read_case(folder)
    replay.play(case)
    files = replay.result_files(case.month)

    statements = (folder / "expected/statements.csv").read_text().splitlines()
    assert files["statements.csv"].decode().splitlines() == statements
    for name in ("corrected_statements.csv", "differences.csv"):
        path = folder / "expected" / name
        assert files.get(name) == (path.read_bytes() if path.exists() else None)
    prices = (folder / "expected/prices.csv").read_text().splitlines()
    assert [line for line in files["prices.csv"].decode().splitlines() if line in prices] == prices
    billed = {line.split(",")[0] for line in statements[1:]}
    assert [content[:5] for name, content in files.items() if name.endswith(".pdf")] == [b"%PDF-"] * len(billed)
