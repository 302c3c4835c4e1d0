"""The sample scenarios of TAG section 4. Prices are lira from the MCP; each SMP is walked by pencil under TAG 5.1.

The usual offers add up like this:

    up      +10: 200   +15: 600   +20: 750   +30: 800     +35: 810     +45: 910   +50: 1,110
    down    −10: 150   −15: 390   −20: 450   −25: 1,050   −40: 1,300   −55: 1,600
"""

from fractions import Fraction

import pytest

from markets.balancing import operations, queries
from markets.balancing.models.instructions import Instruction
from markets.balancing.rules.kinds import Reason
from markets.balancing.rules.submissions import Level, UnitOffers, UnitSchedule
from mms.core import calendar, clock
from mms.core.actors import TIMETABLE, Role
from tests import world
from tests.markets.balancing.plants import DOWN, MCP, UP, final_prices
from tests.world import DAY, EVE, at

H = 10
BALANCE, SYNCHRONISE = Reason.SUPPLY_DEMAND_BALANCE, Reason.SCHEDULE_SYNCHRONISATION
USUAL = {
    "A": (10, 200),
    "B": (15, 400),
    "C": (20, 150),
    "D": (30, 50),
    "E": (35, 10),
    "F": (45, 100),
    "G": (50, 200),
    "Z": (-10, 150),
    "Y": (-15, 240),
    "V": (-20, 60),
    "U": (-25, 150),
    "T": (-25, 450),
    "S": (-40, 250),
    "R": (-55, 300),
}


def book(without="", **changed):
    return {unit: offer for unit, offer in (USUAL | changed).items() if unit not in without}


class Scenario:
    """Each hour has a book of lira and MW by unit. An offer above the MCP is up, one below it down."""

    def __init__(self, books):
        self.books, self.dispatcher = books, world.actor(Role.SYSTEM_OPERATOR)
        self.owner = world.participant("GEN")
        codes, actor = sorted({unit for offers in books.values() for unit in offers}), world.actor(self.owner)
        self.codes = {world.unit(code, self.owner).pk: code for code in codes}
        final_prices()
        clock.move_to(at(EVE, 15))
        schedules = [UnitSchedule(code, [500_000_000] * 24, [1_000_000] * 24) for code in codes]
        operations.submit_schedules(actor=actor, day=DAY, schedules=schedules)
        levels = {code: {} for code in codes}
        for hour, offers in books.items():
            for unit, (lira, mw) in offers.items():
                levels[unit][hour, UP if lira > 0 else DOWN] = [Level(mw, MCP + 100 * lira)]
        operations.submit_offers(actor=actor, day=DAY, offers=[UnitOffers(*each) for each in levels.items()])
        clock.move_to(at(DAY, H - 1))

    def take(self, units, reason, hour=H, minutes=(0, 60)):
        """Instruct the whole of each unit's offer."""
        for unit in units:
            lira, mw = self.books[hour][unit]
            self.issue(unit, UP if lira > 0 else DOWN, mw, reason, hour, minutes)

    def issue(self, unit, direction, mw, reason, hour=H, minutes=(0, 60), **more):
        start, end = (at(DAY, hour) + minute * calendar.MINUTE for minute in minutes)
        return operations.issue_instruction(
            actor=self.dispatcher,
            unit=unit,
            direction=direction,
            mw=mw,
            reason=reason,
            starts_at=start,
            ends_at=end,
            **more,
        )

    def published(self, hour=H):
        """The units paid under tags 0 and 1, the direction, the net volume in MWh, and the SMP less the MCP."""
        clock.move_to(at(DAY, hour + 2))
        [price] = operations.publish_price(actor=TIMETABLE, day=DAY, hour=hour)
        self.slices = [each for each in queries.accepted_slices(DAY, DAY + calendar.DAY) if each.hour == hour]
        net_mwh = Fraction(price.net_mw_minutes, 60)
        assert sum(each.direction.sign * each.energy_wh for each in self.slices) == net_mwh * 1_000_000
        tagged = ["".join(self.codes[each.unit_id] for each in self.slices if each.tag == tag) for tag in (0, 1)]
        return *tagged, price.direction, net_mwh, Fraction(price.smp_kurus - MCP, 100)


pytestmark = pytest.mark.usefixtures("market")


def one_hour(offers, balancing, congestion="", reason=None):
    scenario = Scenario({H: offers})
    scenario.take(balancing, BALANCE)
    scenario.take(congestion, reason)
    return scenario


def transition(**changed):
    """Hours h and h+1 of 4.1.3. In h+1, up adds up to 200, 350, 400, 410, 610 and down to 150, 180, 630."""
    return {H: book("T"), H + 1: book("BFYUSR", V=(-20, 30)) | changed}


def test_4_1_1_a_deficit_of_800_mw_is_priced_at_the_fourth_offer():
    assert one_hour(book(), "ABCD").published() == ("ABCD", "", "deficit", 800, 30)


def test_4_1_2_a_surplus_of_600_mw_is_priced_at_the_fourth_offer():
    assert one_hour(book(), "ZYVU").published() == ("ZYVU", "", "surplus", -600, -25)


def test_4_1_3_1_a_unit_is_started_15_minutes_early():
    """Follows the words, which instruct B alone: 400 × 15/60 = 100, within A's 200.

    The table also tags A, C, D, Z, Y, V and U, in both directions at once and without their hours.
    """
    scenario = Scenario(transition())
    scenario.take("B", SYNCHRONISE, minutes=(45, 60))
    assert scenario.published() == ("B", "", "deficit", 100, 10)
    assert scenario.published(H + 1) == ("", "", "balanced", 0, 0)


def test_4_1_3_2_a_unit_is_stopped_10_minutes_early():
    """Follows the table, which adds A to D to the words' S; we take them in h, the only hour in which B offers.

    800 − 250 × 10/60 = 758⅓, which passes C's 750.
    """
    scenario = Scenario(transition())
    scenario.take("ABCD", BALANCE)
    scenario.take("S", SYNCHRONISE, minutes=(50, 60))
    assert scenario.published() == ("ABCDS", "", "deficit", 758 + Fraction(1, 3), 30)


def test_4_1_3_3_a_unit_is_started_5_minutes_late():
    """Follows the table, which adds A to D to the words' T; we take them in each hour in which they offer.

    In h+1, 400 − 450 × 5/60 = 362.5, which passes C's 350.
    """
    scenario = Scenario(transition())
    scenario.take("ABCD", BALANCE)
    scenario.take("ACD", BALANCE, H + 1)
    scenario.take("T", SYNCHRONISE, H + 1, (0, 5))
    assert scenario.published() == ("ABCD", "", "deficit", 800, 30)
    assert scenario.published(H + 1) == ("ACDT", "", "deficit", Fraction(725, 2), 30)


def test_4_1_3_4_a_unit_is_stopped_5_minutes_late():
    """Follows the table, which adds Z, Y, V, U and T to the words' C; we take them in each hour in which they offer.

    In h+1, 150 × 5/60 − 630 = −617.5, within T's 630.
    """
    scenario = Scenario(transition(R=USUAL["R"]) | {H: book("CT")})
    scenario.take("ZYVU", BALANCE)
    scenario.take("ZVT", BALANCE, H + 1)
    scenario.take("C", SYNCHRONISE, H + 1, (0, 5))
    assert scenario.published() == ("ZYVU", "", "surplus", -600, -25)
    assert scenario.published(H + 1) == ("ZVTC", "", "surplus", Fraction(-1235, 2), -25)


def test_4_1_4_fuel_is_saved_for_the_nation_and_used_8_hours_later():
    """In h+8 the up offers add up to 200 (A), 350 (C) and 800 (T, at +30), so U's +45 does not set the price."""
    scenario = Scenario({H: book(), H + 8: book("BDFY", V=(-20, 30), T=(30, 450), U=(45, 150))})
    for hour in (H, H + 8):
        scenario.take("UT", Reason.NATIONAL_SUPPLY_SECURITY, hour)
    assert scenario.published() == ("UT", "", "surplus", -600, -25)
    assert scenario.published(H + 8) == ("UT", "", "deficit", 600, 30)


@pytest.mark.parametrize(
    ("down", "net_mwh", "smp"),
    [pytest.param("ZYVU", -400, -20, id="by-the-table"), pytest.param("ZYVUTS", -750, -40, id="by-the-words")],
)
def test_4_2_1_transmission_failure(down, net_mwh, smp):
    """The words instruct T and S, the table does not. 200 − 600 falls in V (390–450); 200 − 950 in S (700–950)."""
    scenario = one_hour(book(T=(-25, 100)), down, "CD", Reason.TRANSMISSION_FAILURE)
    assert scenario.published() == (down, "CD", "surplus", net_mwh, smp)


def test_4_2_2_transmission_overload():
    """60 + 250 = 310 falls in Y (150–390), which was not instructed."""
    assert one_hour(book(), "", "VS", Reason.TRANSMISSION_OVERLOAD).published() == ("", "VS", "surplus", -310, -15)


def test_4_2_3_transmission_maintenance():
    """250 + 400 = 650 falls in C (600–850)."""
    scenario = one_hour(book(C=(20, 250), E=(35, 400)), "", "CE", Reason.TRANSMISSION_MAINTENANCE)
    assert scenario.published() == ("", "CE", "deficit", 650, 20)


def test_4_2_4_angular_stability():
    """700 − 400 = 300 falls in B (200–600), which was skipped."""
    scenario = one_hour(book(), "ACDFG", "US", Reason.ANGULAR_STABILITY)
    assert scenario.published() == ("ACDFG", "US", "deficit", 300, 15)


def test_4_2_5_voltage_stability():
    """Follows the table, which adds Z, Y, V and U to the words' C and E. 250 − 600 falls in Y (150–390)."""
    offers = book(E=(35, 100), G=(45, 200), T=(-25, 100), S=(-30, 250), R=(-40, 300))
    assert one_hour(offers, "ZYVU", "CE", Reason.VOLTAGE_STABILITY).published() == ("ZYVU", "CE", "surplus", -350, -15)


def test_4_2_6_reactive_power_support():
    """Follows the table, which adds A, B and C to the words' U. 750 − 150 = 600 is reached exactly by B."""
    scenario = one_hour(book(), "ABC", "U", Reason.REACTIVE_POWER_SUPPORT)
    assert scenario.published() == ("ABC", "U", "deficit", 600, 15)


def test_4_2_7_interconnection_security():
    """440 + 160 = 600 is reached exactly by B, which was not instructed."""
    scenario = one_hour(book(C=(20, 440), E=(35, 400), G=(50, 160)), "", "CG", Reason.INTERCONNECTION_SECURITY)
    assert scenario.published() == ("", "CG", "deficit", 600, 15)


def test_4_2_8_special_protection():
    """Follows the table, which adds A to D to the words' S. 800 − 250 = 550 falls in B (200–600)."""
    assert one_hour(book(), "ABCD", "S", Reason.SPECIAL_PROTECTION).published() == ("ABCD", "S", "deficit", 550, 15)


def test_4_2_9_fuel_is_saved_for_a_region_and_used_10_hours_later():
    """750 down falls at −25 (450–1,050), and 750 up in T (350–800). T's down offer in h+10 plays no part: left out."""
    scenario = Scenario({H: book(), H + 10: book("BDFYUS", V=(-20, 30), T=(30, 450), R=(45, 300))})
    for hour in (H, H + 10):
        scenario.take("TR", Reason.REGIONAL_SUPPLY_SECURITY, hour)
    assert scenario.published() == ("", "TR", "surplus", -750, -25)
    assert scenario.published(H + 10) == ("", "TR", "deficit", 750, 30)


def test_4_3_1_orders_are_formed_when_the_down_offers_run_out():
    """700 + 250 + 300 = 1,250 passes all 700 on offer, so the last sets the price. Formed orders count at the MCP."""
    scenario = one_hour(book("SR", T=(-25, 100)), "ZYVUT")
    for unit, mw in (("C", 250), ("D", 300)):
        scenario.issue(unit, DOWN, mw, BALANCE, is_emergency=True)
    assert scenario.published() == ("ZYVUTCD", "", "surplus", -1250, -25)
    assert [(each.level, each.price_kurus, each.mw) for each in scenario.slices[-2:]] == [
        (None, MCP, 250),
        (None, MCP, 300),
    ]


def test_4_3_2_an_order_is_formed_for_a_unit_that_is_no_balancing_unit():
    """Follows the table, which adds Z, Y, V and U to the words' C, E and P.

    P is neither paid nor in the net volume (DUY 75(2)): 160 − 600 = −440 falls in V (390–450).
    """
    offers = book("G", T=(-25, 100), S=(-30, 250), R=(-40, 300))
    scenario = one_hour(offers, "ZYVU", "CE", Reason.TRANSMISSION_FAILURE)
    world.unit("P", scenario.owner, balancing=False)
    scenario.issue("P", UP, 200, Reason.TRANSMISSION_FAILURE, is_emergency=True)
    assert scenario.published() == ("ZYVU", "CE", "surplus", -440, -20)
    assert Instruction.objects.filter(unit__code="P").values_list("tag", "is_emergency", "is_settled").get() == (
        1,
        True,
        False,
    )
