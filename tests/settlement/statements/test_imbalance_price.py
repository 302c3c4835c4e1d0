from datetime import date
from decimal import Decimal

import pytest

from mms.core.parameters import Rules
from settlement.statements.rules.imbalance_price import depends_on_direction, long_price, short_price


def kurus(lira):
    return int(Decimal(lira) * 100)


@pytest.mark.parametrize(
    ("day", "mcp", "smp", "system", "long", "short"),
    [
        pytest.param("2014-12-31", "150", "200", "deficit", "200", "200", id="the SMP alone until 2015"),
        pytest.param("2015-01-01", "150", "200", "deficit", "145.50", "206", id="3% beyond the worse price"),
        pytest.param("2025-07-15", "999.99", "2000", "deficit", "969.99", "2060", id="rounded to the kuruş"),
        pytest.param("2025-12-31", "3400", "0", "surplus", "0", "3502", id="no threshold or surcharge before 2026"),
        pytest.param("2026-01-26", "3400", "3400", "surplus", "3196", "3677.10", id="5% more at the cap"),
        pytest.param("2026-01-26", "2876", "3170", "deficit", "2789.72", "3360.20", id="6% with the system"),
        pytest.param("2026-01-26", "1000", "1000", "balanced", "970", "1030", id="3% both ways in balance"),
        pytest.param("2026-02-01", "1547.40", "0", "surplus", "-106", "1593.82", id="a surplus pays below V"),
        pytest.param("2026-03-20", "100.01", "100.01", "surplus", "-106", "154.50", id="a deficit pays at least V"),
        pytest.param("2026-03-20", "150", "150", "surplus", "141", "154.50", id="V itself is not below V"),
        pytest.param("2026-11-01", "100.01", "100.01", "surplus", "94.01", "103.01", id="V falls to 100"),
    ],
)
def test_the_delivery_day_picks_the_imbalance_price(day, mcp, smp, system, long, short):
    hour = {"rules": Rules(date.fromisoformat(day)), "mcp_kurus": kurus(mcp), "smp_kurus": kurus(smp)}
    assert long_price(**hour, direction=system) == kurus(long)
    assert short_price(**hour, direction=system) == kurus(short)


def test_the_direction_matters_only_from_2026():
    assert not depends_on_direction(Rules(date(2025, 12, 31)))
    assert depends_on_direction(Rules(date(2026, 1, 1)))
