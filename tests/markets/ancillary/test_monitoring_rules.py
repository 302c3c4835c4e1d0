"""ASR 19 and 27–31 with a pencil."""

from decimal import Decimal

import numpy as np
import pytest

from markets.ancillary.rules import frequency_payments, imbalance_refund, monitoring, recordings
from markets.ancillary.rules.monitoring import Outcome, Reading, Reserves
from markets.ancillary.rules.recordings import MISSING, Channel, Source
from mms.core.parameters import Rules
from tests.world import DAY, at

RULES = Rules(DAY)
PRIMARY, SECONDARY, BOTH = Reserves(20_000, 0), Reserves(0, 50_000), Reserves(20_000, 50_000)


def hour(output_kw, millihertz=50_000, set_point_kw=400_000):
    return np.array([[value] * 3600 for value in (millihertz, set_point_kw, output_kw, 450_000, 350_000)], np.int32)


def outcome(reading, **facts):
    usual = {"has_unit": True, "offered": False, "in_fault": False, "in_emergency": False}
    return monitoring.outcome(reading, RULES, **usual | facts)


@pytest.mark.parametrize(
    ("reserves", "millihertz", "expected_kw", "tolerance_kw"),
    [
        (PRIMARY, 50_000, 400_000, 2000),
        (PRIMARY, 49_950, 405_000, 2000),
        (PRIMARY, 50_199, 380_100, 2000),
        (PRIMARY, 50_200, 380_000, 2000),
        (PRIMARY, 50_201, 380_000, 2000),
        (PRIMARY, 49_801, 419_900, 2000),
        (PRIMARY, 49_799, 420_000, 2000),
        (SECONDARY, 49_900, 400_000, 5000),
        (SECONDARY, MISSING, 400_000, 5000),
        (BOTH, 49_900, 410_000, 5000),
    ],
)
def test_the_band_is_a_tenth_of_the_reserve_around_the_expected_output(reserves, millihertz, expected_kw, tolerance_kw):
    offsets = (-tolerance_kw - 1, -tolerance_kw, tolerance_kw, tolerance_kw + 1)
    readings = [monitoring.read(hour(expected_kw + kw, millihertz), reserves, RULES) for kw in offsets]
    assert [reading.outside_seconds for reading in readings] == [3600, 0, 0, 3600]


@pytest.mark.parametrize("channel", [Channel.FREQUENCY, Channel.SET_POINT, Channel.OUTPUT])
@pytest.mark.parametrize("value", [MISSING, 49_000])
@pytest.mark.parametrize(("seconds", "verdict"), [(360, Outcome.PROVIDED), (361, Outcome.OUTSIDE_BAND)])
def test_more_than_a_tenth_of_the_hour_outside_or_unmeasured_fails_it(channel, value, seconds, verdict):
    samples = hour(400_000)
    samples[channel, :seconds] = value
    assert outcome(monitoring.read(samples, PRIMARY, RULES)) is verdict


def test_what_overrules_the_measurements():
    good, bad = Reading(0, 0, 0), Reading(0, 361, 0)
    assert outcome(None) is Outcome.NO_DATA
    assert outcome(good, has_unit=False) is Outcome.NO_UNIT
    assert outcome(good, offered=True, in_fault=True) is Outcome.OFFERED
    assert outcome(good, in_fault=True) is Outcome.FAULT
    assert outcome(good, in_emergency=True) is Outcome.PROVIDED
    assert outcome(bad, in_emergency=True) is Outcome.EMERGENCY


@pytest.mark.parametrize(
    ("scada_gaps", "own_gaps", "source"),
    [
        (360, 0, Source.SYSTEM_OPERATOR),
        (361, 0, Source.UNIT),
        (361, 362, Source.SYSTEM_OPERATOR),
        (3600, 3599, Source.UNIT),
        (3600, 3600, None),
    ],
)
def test_the_units_own_data_counts_only_where_scada_is_insufficient(scada_gaps, own_gaps, source):
    readings = {Source.UNIT: Reading(own_gaps, own_gaps, 0), Source.SYSTEM_OPERATOR: Reading(scada_gaps, 3600, 0)}
    assert monitoring.believed(readings, RULES) is source


def test_the_allowance_is_the_hour_of_the_fault_and_the_next_four():
    assert monitoring.allowance_end(at(DAY, 9, 59), RULES) == at(DAY, 14)
    assert monitoring.allowance_end(at(DAY, 10), RULES) == at(DAY, 15)


def test_the_response_counts_only_signals_within_the_tolerance():
    samples = hour(418_000, set_point_kw=418_000)
    assert monitoring.read(samples, SECONDARY, RULES).response_wh == 18_000_000
    samples[Channel.OUTPUT, :200] = 430_000  # 50 of the 900 signals
    assert monitoring.read(samples, SECONDARY, RULES).response_wh == 17_000_000


@pytest.mark.parametrize(
    ("response", "imbalance", "refundable"),
    [(9, 10, 9), (11, 10, 10), (-11, -10, -10), (49, 60, 49), (51, 60, 50), (-51, -60, -50), (9, -1, 0), (9, 0, 0)],
)
def test_the_refund_is_limited_by_the_reserve_and_the_imbalance(response, imbalance, refundable):
    found = imbalance_refund.refundable_wh(
        response_wh=response * 10**6, reserve_kw=50_000, imbalance_wh=imbalance * 10**6
    )
    assert found == refundable * 10**6


@pytest.mark.parametrize(
    ("mwh", "smp", "lira"),
    # At a PTF of 2,000: 10 × (2,575 − 2,000), 10 × (2,060 − 2,000), 10 × (2,000 − 1,440), 10 × (2,000 − 1,920).
    [(-10, 2500, 5750), (-10, 1500, 600), (10, 1500, 5600), (10, 2500, 800)],
)
def test_the_refund_restores_the_day_ahead_price(mwh, smp, lira):
    prices = {"mcp_kurus": 200_000, "smp_kurus": smp * 100, "k": Decimal("0.03"), "l": Decimal("0.04")}
    assert imbalance_refund.refund_kurus(energy_wh=mwh * 10**6, **prices) == lira * 100


def test_a_units_imbalance_leaves_out_its_instructions():
    assert imbalance_refund.unit_imbalance_wh(net_wh=430, fdgs_wh=400, up_wh=25, down_wh=5) == 10


def test_payment_and_fee_round_half_away_from_zero():
    assert frequency_payments.capacity_payment_kurus(reserve_kw=2500, price_kurus=10_001, provided=True) == 25_003
    assert frequency_payments.capacity_payment_kurus(reserve_kw=2500, price_kurus=10_001, provided=False) == 0
    fees = [frequency_payments.primary_fee_kurus(reserve_kw=1000, price_kurus=p, rules=RULES) for p in (101, 102)]
    assert fees == [25, 26]


@pytest.mark.parametrize(
    ("failed", "additional", "shares"),
    [([10, 19], 30, [300, 570]), ([10, 20], 30, [300, 600]), ([10, 21], 30, [290, 610]), ([10], 0, [0])],
)
def test_those_who_failed_bear_no_more_than_replaced_them(failed, additional, shares):
    cost = {"additional_kw": additional, "additional_kurus": additional * 30}
    assert frequency_payments.replacement_shares_kurus(failed_kw=failed, **cost) == shares


def test_packing_loses_nothing():
    samples = np.random.default_rng(1).integers(MISSING, 2**31, (5, 7200), np.int32)
    assert (recordings.unpack(recordings.pack(samples)) == samples).all()


def test_a_sample_holds_until_the_next_but_not_into_another_hour():
    samples = recordings.lay_out([3592, 3598], {Channel.OUTPUT: [1, 2]}, hours=2, interval_seconds=4)
    assert samples[Channel.OUTPUT, 3592:3601].tolist() == [1, 1, 1, 1, MISSING, MISSING, 2, 2, MISSING]
