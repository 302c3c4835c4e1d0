import random
from itertools import product

import pytest

from markets.planning.rules.kinds import Offer, OfferKind, Side
from markets.planning.rules.schedule import Limit, UnitOffer, plan

MWH = 1_000_000
HOURLY, BLOCK, FLEXIBLE = OfferKind


def sale(unit, price, mwh, hour=0, kind=HOURLY, **more):
    return UnitOffer(unit, Offer(kind, Side.SALE, price, mwh, hour, **more))


def taken(result):
    return [(a.unit, a.hour, a.tag, a.energy_wh / MWH, a.price_kurus) for a in result.accepted]


@pytest.mark.parametrize("seed", range(40))
def test_the_schedule_costs_what_trying_every_combination_costs(seed):
    dice, offers = random.Random(seed), []
    for _ in range(6):
        terms = (dice.choice(list(Side)), dice.randint(0, 20_000), dice.randint(1, 3))
        hourly = Offer(HOURLY, *terms, dice.randrange(2), indivisible=dice.random() < 0.4)
        offers.append(Offer(BLOCK, *terms, 0, 2) if dice.random() < 0.3 else hourly)
    need = [dice.randint(-3, 4) for _ in range(2)]

    def judged(volumes):
        pairs = [(o, o.side.sign * mwh) for o, mwh in zip(offers, volumes, strict=True)]
        missed = sum(abs(need[hour] - sum(mwh for o, mwh in pairs if hour in o.span)) for hour in range(2))
        return missed * MWH, sum(o.price_kurus * mwh * o.hours for o, mwh in pairs) * MWH

    choices = [(0, o.volume_mwh) if o.indivisible or o.kind is BLOCK else range(o.volume_mwh + 1) for o in offers]
    result = plan([UnitOffer(str(n), offer) for n, offer in enumerate(offers)], [mwh * MWH for mwh in need])
    cost = sum(a.offer.side.sign * a.offer.price_kurus * a.energy_wh for a in result.accepted)
    assert (sum(map(abs, result.unmet_wh)), cost) == min(map(judged, product(*choices)))


def test_the_last_sale_sets_the_price_and_the_earlier_of_equals_goes_first():
    result = plan([sale("A", 120, 10), sale("B", 120, 10), sale("C", 100, 10)], [20 * MWH + 1])
    assert taken(result) == [("A", 0, 0, 10, 120), ("B", 0, 0, 0.000001, 120), ("C", 0, 0, 10, 120)]


def test_in_a_surplus_the_cheapest_purchase_used_sets_the_price():
    offers = [UnitOffer(str(price), Offer(HOURLY, Side.PURCHASE, price, 10, 0)) for price in (60, 80, 90)]
    assert taken(plan(offers, [-15 * MWH])) == [("80", 0, 0, 5, 80), ("90", 0, 0, 10, 80)]


def test_an_indivisible_level_needs_the_one_before():
    offers = [sale("A", 100, 10, indivisible=True), sale("A", 100, 5, indivisible=True, level=2), sale("B", 150, 9)]
    assert taken(plan(offers, [5 * MWH])) == [("B", 0, 0, 5, 150)]


def test_a_block_sets_the_price_only_alone_and_is_paid_the_mean():
    result = plan([sale("A", 100, 10, kind=BLOCK, hours=2), sale("B", 160, 10, hour=1)], [10 * MWH, 15 * MWH])
    assert result.prices_kurus == [100, 160]
    assert taken(result) == [("A", 0, 0, 10, 130), ("A", 1, 0, 10, 130), ("B", 1, 0, 5, 160)]


def test_a_flexible_offer_goes_to_the_dearest_hour_if_that_reaches_its_price():
    flexible = [sale("F", 90, 4, None, FLEXIBLE), sale("G", 151, 4, None, FLEXIBLE)]
    result = plan([sale("A", 100, 20), sale("A", 150, 20, hour=1), *flexible], [10 * MWH] * 2)
    assert taken(result) == [("A", 0, 0, 10, 100), ("A", 1, 0, 6, 150), ("F", 1, 0, 4, 150)]


def test_congestion_gives_tag_1_at_the_offer_price_and_leaves_the_price_alone():
    result = plan([sale("A", 100, 20), sale("B", 150, 20)], [10 * MWH], [Limit(0, frozenset("A"), None, 6 * MWH)])
    assert (result.prices_kurus, result.unrelieved_wh) == ([100], [0])
    assert taken(result) == [("A", 0, 0, 6, 100), ("B", 0, 1, 4, 150)]
