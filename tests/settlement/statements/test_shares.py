"""Members' shares of imbalance, and amounts passed through. A surplus gets 970 TL, and a deficit pays 1,236 TL."""

from datetime import date

import pytest

from mms.core.actors import TIMETABLE, Role
from mms.core.errors import Forbidden, Refusal
from registration.models import GridMeter, UnitMeter
from settlement.metering.rules.volumes import Share
from settlement.statements import operations, queries
from settlement.statements.rules.inputs import Pot
from settlement.statements.rules.items import Item, RunKind
from settlement.statements.rules.month import settle
from tests import world
from tests.settlement.signing_in import signed_in
from tests.settlement.statements import leap_day
from tests.settlement.statements.test_formulas import GAS, SHOP, TOWN, WEST, day, lira, month

GROUP = [day(leaders={GAS: TOWN, TOWN: TOWN, SHOP: SHOP})]


def shares(**volumes):
    found = settle(month(days=GROUP, **volumes)).shares
    return {key: (int(share.amounts_kurus.sum()), share.alone_kurus) for key, share in found.items()}


def test_a_member_is_priced_by_the_sign_of_its_group():
    assert shares(supply={GAS: 4}, withdrawal={TOWN: 10, SHOP: 1}) == {
        (TOWN, GAS, WEST): (4 * 123_600, 4 * 97_000),
        (TOWN, TOWN, WEST): (-10 * 123_600, -10 * 123_600),
    }


def test_members_that_cancel_out_are_priced_at_the_mcp():
    found = shares(supply={GAS: 4}, withdrawal={TOWN: 4})
    assert [found[TOWN, member, WEST][0] for member in (GAS, TOWN)] == [400_000, -400_000]


def test_the_leader_takes_the_rounding_of_the_shares():
    # 5 Wh cost 0.618 kuruş, and 10 Wh 1.236: both are rounded to 1.
    inputs = month(days=GROUP)
    inputs.metered.units[GAS].withdrawal_wh[0] = inputs.metered.units[TOWN].withdrawal_wh[0] = 5
    found = settle(inputs).shares
    assert [found[TOWN, member, WEST].amounts_kurus[0] for member in (GAS, TOWN)] == [-1, 0]


def test_a_shared_interconnection_is_each_participants_by_its_share():
    inputs = month(supply={GAS: 10})
    inputs.metered.shares[GAS] = [Share(TOWN, 30_000_000, 0, 24)]
    assert lira(inputs, Item.IMBALANCE_SURPLUS) == {GAS: 7 * 970, TOWN: 3 * 970}


def test_an_unpaid_receivable_goes_to_the_other_parties_by_their_withdrawals():
    pot = Pot(1, Item.UNPAID_RECEIVABLES, "A", -10_000, debtor_id=SHOP)
    inputs = month(withdrawal={GAS: 1, TOWN: 3, SHOP: 6}, pots=[pot])
    assert lira(inputs, Item.UNPAID_RECEIVABLES) == {GAS: -25, TOWN: -75}


def test_what_is_collected_later_is_returned_in_the_ratio_that_it_was_charged_in(traded):
    debtor, march = world.participant("GONE"), date(2024, 3, 1)
    entry = {"actor": TIMETABLE, "month": leap_day.MONTH}
    debt = {"debtor_id": debtor.pk, "amount_kurus": 900, "reference": "A"}
    unpaid = operations.share_unpaid(**entry, **debt)
    assert operations.share_unpaid(**entry, **debt) == unpaid
    with pytest.raises(Refusal, match="another amount"):
        operations.share_unpaid(**entry, **debt | {"amount_kurus": 1})
    with pytest.raises(Forbidden):
        operations.share_unpaid(**entry | {"actor": world.actor(traded.gas)}, **debt)
    assert queries.lines(leap_day.settle_finally())[traded.town.pk][Item.UNPAID_RECEIVABLES] == -900

    assert operations.return_collected(**entry, unpaid_id=unpaid.pk, amount_kurus=600, reference="B").month == march
    with pytest.raises(Refusal, match=r"Only 3\.00 TL"):
        operations.return_collected(**entry, unpaid_id=unpaid.pk, amount_kurus=301, reference="C")
    operations.share_interest(**entry, debtor_id=debtor.pk, amount_kurus=50, reference="B")
    operator = signed_in(world.user(Role.MARKET_OPERATOR))
    listed = operator.get("/api/v1/settlement/months/2024-03/passed-through/").json()
    assert [(row["debtor"], row["amount"]) for row in listed] == [("GONE", "6.00"), ("GONE", "0.50")]
    assert "Share of default interest" in operator.get("/settlement/runs/?month=2024-03").text
    for configuration in (UnitMeter, GridMeter):
        configuration.objects.update(valid_to=march)
    leap_day.enter_fee(march, 0)
    # Nobody withdraws in March, so its own factors are equal.
    assert queries.lines(operations.settle(actor=TIMETABLE, month=march, kind=RunKind.FINAL)) == {
        traded.gas.pk: {Item.DEFAULT_INTEREST: 25},
        traded.town.pk: {Item.UNPAID_RECEIVABLES: 600, Item.DEFAULT_INTEREST: 25},
    }
