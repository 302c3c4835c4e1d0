import pytest

from mms.core import locks


@pytest.fixture(params=["lock on", "lock off"])
def locked(request, monkeypatch):
    if request.param == "lock off":
        monkeypatch.setattr(locks, "hold", lambda *names, shared=False: None)
    return request.param == "lock on"
