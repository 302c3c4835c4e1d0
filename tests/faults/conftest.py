import pytest

from mms.sandbox import servers
from tests.faults.installation import Installation


@pytest.fixture(scope="package")
def mms():
    """One installation for all these tests. Each begins by putting its market back and starting what is down."""
    with servers.embedded() as embedded:
        installation = Installation(embedded.runtime)
        try:
            installation.open()
            yield installation
        finally:
            installation.close()


@pytest.fixture
def begin(mms):
    """`begin("auction")` starts a stage, in which TOWN has ordered as it does in the undisturbed run."""

    def at(name):
        stage = mms.begin(name)
        if name == "auction":
            mms.buy()
        return stage

    return at
