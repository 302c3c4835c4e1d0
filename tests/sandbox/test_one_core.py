import os

import pytest
from django.db import connection

from mms.sandbox.one_core import one_core


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="Only Linux lets a process choose its core.")
def test_a_process_shares_one_core_with_its_backend_and_gets_the_others_back(db):
    if os.environ.get("DATABASE_URL"):
        pytest.skip("An external server's backend is left alone.")
    connection.ensure_connection()
    before = os.sched_getaffinity(0)
    with one_core():
        (core,) = os.sched_getaffinity(0)
        assert os.sched_getaffinity(connection.connection.info.backend_pid) == {core}
    assert os.sched_getaffinity(0) == before
