import pytest

from mms.core.models import RuleEntry
from mms.transparency.rules.parameters import FEWEST_PRODUCERS
from tests import world


@pytest.fixture
def every_fuel_named(db):
    """A rulebook that withholds no fuel, for the pencil markets that have one producer."""
    entry = {"first_day": world.SINCE, "value": "1", "source": "A test", "entered_at": world.MORNING}
    RuleEntry.objects.create(key=FEWEST_PRODUCERS.key, **entry)
