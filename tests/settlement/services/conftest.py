import pytest

from tests.settlement.services import february


@pytest.fixture
def scene(market, monkeypatch):
    return february.prepare(monkeypatch)
