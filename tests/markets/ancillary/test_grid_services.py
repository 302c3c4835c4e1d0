"""Reactive power, black start and leasing, from the agreement or tender to the charge."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from markets.ancillary.models.grid import Lease
from markets.ancillary.operations import agreements, awarding, bidding, black_start, leasing, reactive, tenders
from markets.ancillary.operations.reactive_review import review_month
from markets.ancillary.queries import charges
from markets.ancillary.queries import leasing as leases
from markets.ancillary.queries import reactive as monitoring
from markets.ancillary.rules.black_start import Finding
from markets.ancillary.rules.leasing import Plant
from markets.ancillary.rules.reactive import Breach, Mode
from markets.ancillary.rules.services import Service
from markets.ancillary.rules.tenders import Step
from markets.balancing.models.instructions import SystemPrice
from mms.core import calendar, clock
from mms.core.actors import Role
from mms.core.errors import Forbidden, Refusal
from registration.models import Participant, User, WrittenWarning
from registration.rules.kinds import Fuel
from tests import world
from tests.markets.balancing import plants
from tests.pages import submit
from tests.world import DAY, EVE, at

MARCH = date(2024, 3, 1)


@pytest.fixture
def cast(market):
    return plants.register()


def sign(cast, service, unit="DAM1", **terms):
    agreements.sign(actor=cast.dispatcher, participant="DAM", service=service, unit=unit, valid_from=DAY, **terms)


def instruct(cast, start, hours, mode=Mode.COMPENSATOR, target_e3=40_000):
    period = {"starts_at": start, "ends_at": start + hours * calendar.HOUR}
    return reactive.instruct(
        actor=cast.dispatcher, unit="DAM1", mode=mode, target_e3=target_e3, tolerance_e3=2_000, **period
    )


def record(actor, start, kvars):
    samples = [reactive.Sample(start + n * calendar.MINUTE, None, kvar) for n, kvar in enumerate(kvars)]
    reactive.record_day(actor=actor, unit="DAM1", day=calendar.day_of(start), samples=samples)


def publish(hour, smp_kurus):
    zeros = dict.fromkeys(("net_mw_minutes", "congestion_up_mw_minutes", "congestion_down_mw_minutes"), 0)
    times = dict.fromkeys(("published_at", "congestion_public_at"), clock.now())
    prices = {"direction": "deficit", "smp_kurus": smp_kurus, "mcp_kurus": plants.MCP}
    SystemPrice.objects.create(zone=world.zone(), day=DAY, hour=hour, version=1, **prices, **zeros, **times)


def amounts():
    return [(charge.item, charge.amount_kurus) for charge in charges.of_month(DAY)]


def sign_in(client, actor):
    client.force_login(User.objects.get(pk=actor.user_id))


def test_a_compensator_is_paid_for_the_hours_that_it_provided(cast, client):
    sign(cast, Service.REACTIVE)
    sign_in(client, cast.dispatcher)
    terms = {"unit": "DAM1", "mode": "compensator", "target_e3": "40", "tolerance_e3": "2"}
    period = {"starts_at": "2024-02-01T10:00", "ends_at": "2024-02-01T12:00"}
    submit(client, "/ancillary/reactive/?month=2024-02", "Instruct", **terms, **period)
    clock.move_to(at(DAY, 18))
    publish(10, 240_000)
    publish(11, 240_000)
    minutes = [f"DAM1;2024-02-01 {10 + n // 60}:{n % 60:02};{40.5 if n < 107 else 0}" for n in range(120)]
    for name, lines in (
        ("records", ["unit;time;reactive_mvar", *minutes]),
        ("withdrawals", ["unit;date;hour;withdrawn_mwh", "DAM1;2024-02-01;10;2.5", "DAM1;2024-02-01;11;2.5"]),
    ):
        file = SimpleUploadedFile("data.csv", "\n".join(lines).encode())
        assert client.post(f"/api/v1/ancillary/reactive/{name}/file/", {"file": file}).status_code == 200
    submit(client, "/ancillary/reactive/?month=2024-02", "Save the fee", unit="DAM1", usage_fee_kurus="300")
    # Hour 10: 2,400 × 1.03 × 2.5. Hour 11 was outside its band for 13 minutes.
    assert amounts() == [("compensation_energy", 618_000), ("compensation_fee", 30_000)]
    assert "6180.00" in client.get("/api/v1/ancillary/reactive/charges/?month=2024-02").text
    assert monitoring.own_charges(actor=cast.gas, month=DAY) == []


def test_the_system_operators_record_outranks_the_providers(cast):
    sign(cast, Service.REACTIVE)
    instruct(cast, at(DAY, 10), 1)
    clock.move_to(at(DAY, 12))
    record(cast.dispatcher, at(DAY, 10), [0] * 60)
    record(cast.dam, at(DAY, 10), [40_000] * 60)
    assert [hour.is_provided for hour in monitoring.hours(actor=cast.dam, month=DAY)] == [False]
    with pytest.raises(Refusal, match="no agreement covers"):
        record(cast.gas, at(DAY, 10), [40_000])


def test_more_than_is_owed_needs_a_down_instruction_first(cast):
    sign(cast, Service.REACTIVE)
    plants.submit_all(cast)
    with pytest.raises(Refusal, match="Instruct it down"):
        instruct(cast, at(DAY, 10), 1, Mode.GENERATOR, 310_000)  # 500 MW owe 309.87 MVAr.
    plants.issue(cast, "DAM1", plants.DOWN, 50, end=(11, 0))
    issued = instruct(cast, at(DAY, 10), 1, Mode.GENERATOR, 310_000)
    with pytest.raises(Refusal, match="End it first"):
        instruct(cast, at(DAY, 10, 30), 1)
    clock.move_to(at(DAY, 10, 20))
    assert reactive.end_instruction(actor=cast.dispatcher, instruction_id=issued.pk).ends_at == at(DAY, 10, 20)


@pytest.mark.parametrize(
    ("mode", "hours", "breaches"),
    [
        (Mode.COMPENSATOR, 9, []),
        (Mode.COMPENSATOR, 10, [Breach.COMPENSATION]),
        (Mode.GENERATOR, 71, []),
        (Mode.GENERATOR, 72, [Breach.CONTROL]),  # Three days without a record.
        (Mode.GENERATOR, 73, [Breach.CONTROL, Breach.RECORDS]),  # Four.
    ],
)
def test_a_month_at_a_threshold_is_warned_of_once(cast, mode, hours, breaches):
    sign(cast, Service.REACTIVE)
    instruct(cast, at(DAY, 0), hours, mode)
    clock.move_to(at(MARCH, 9))
    assert [row.kind for row in review_month(actor=cast.dispatcher, month=DAY)] == breaches
    assert review_month(actor=cast.dispatcher, month=DAY) == []
    assert WrittenWarning.objects.count() == len(breaches)


def test_a_breach_after_a_warning_is_reported(cast):
    sign(cast, Service.REACTIVE)
    found = []
    for month in (DAY, date(2024, 4, 1)):
        instruct(cast, at(month, 0), 10)
        clock.move_to(at(calendar.add_months(month, 1), 9))
        found += review_month(actor=cast.dispatcher, month=month)
    assert [(row.is_reported, row.warning) for row in found] == [(False, found[0].warning), (True, found[0].warning)]


def find(cast, finding, unit="DAM1", day=DAY, **more):
    black_start.record_finding(actor=cast.dispatcher, unit=unit, day=day, finding=finding, details="Seen.", **more)


def test_a_black_start_earns_its_fee_and_what_it_used_unless_the_company_fails(cast, client):
    world.unit("CELL", Participant.objects.get(code="DAM"), kind="storage", mw=20)
    sign(cast, Service.BLACK_START, price_kurus=2_900_000, valid_to=date(2024, 2, 11))
    sign(cast, Service.BLACK_START, "CELL", price_kurus=500_000)
    clock.move_to(at(date(2024, 2, 3), 9))
    sign_in(client, cast.dispatcher)
    page = "/ancillary/black-start/?month=2024-02"
    submit(client, page, "Record", unit="DAM1", day="2024-02-01", finding="restored", details="Seen.")
    find(cast, Finding.RESTORED, "CELL")
    sign_in(client, cast.dam)
    submit(client, page, "Declare", unit="DAM1", day="2024-02-01", fuel_e3="420.5", fuel_price_kurus="40")
    black_start.declare_use(actor=cast.dam, unit="CELL", day=DAY, energy_wh=3_000_000)
    find(cast, Finding.NOT_READY, day=date(2024, 2, 2), excuse="Planned maintenance.")
    assert amounts() == [
        ("black_start_fee", 1_000_000),  # 10 days of 29.
        ("black_start_fee", 500_000),
        ("black_start_fuel", 1_682_000),  # 420.5 × 40
        ("black_start_electricity", 600_000),  # 3 × 2,000
    ]
    with pytest.raises(Refusal, match="tariff"):
        find(cast, Finding.FAILED)
    for day in (2, 3):
        find(cast, Finding.FAILED, day=date(2024, 2, day), tariff_kurus=15_000_000)
    assert amounts() == [("black_start_non_fulfilment", -75_000_000)]  # 1% × 150,000 × 500, once.


@pytest.fixture
def tender(cast):
    """For February. Gas plants must work 90 hours a month, and dams 30."""
    period = {"valid_from": DAY, "valid_to": MARCH, "closes_at": at(EVE, 15, 10)}
    row = tenders.announce(
        actor=cast.dispatcher, service=Service.LEASING, need_kw=[80_000], terms={"energy_weight": 5_000}, **period
    )
    which = {"actor": cast.dispatcher, "tender_id": row.pk}
    leasing.state_need(**which, probability_e8=4_000_000, target_e8=2_000_000, study="A study.")
    leasing.admit_technology(**which, fuel=Fuel.GAS, hours=[90] * 12)
    leasing.admit_technology(**which, fuel=Fuel.HYDRO, hours=[30] * 12)
    return row


def bid(actor, tender, unit, energy_kurus, annual_kurus, mw=100):
    steps, terms = [Step(0, energy_kurus, mw * 1000)], {"annual_price": annual_kurus}
    bidding.submit_bid(actor=actor, tender_id=tender.pk, unit=unit, steps=steps, terms=terms)


def apply(actor, tender, unit, mw=100):
    terms = {"plant": Plant.EXISTING, "capacity_kw": mw * 1000, "features": "A turbine."}
    return leasing.apply(actor=actor, tender_id=tender.pk, unit=unit, **terms)


@pytest.fixture
def leased(cast, tender):
    for actor, *terms in ((cast.gas, "GAS1", 210_000, 100_000_000), (cast.dam, "DAM1", 250_000, 360_000_000)):
        leasing.decide(actor=cast.dispatcher, application_id=apply(actor, tender, terms[0]).pk, is_qualified=True)
        bid(actor, tender, *terms)
    assert leases.ranking(actor=cast.dispatcher, tender_id=tender.pk) == []
    clock.move_to(tender.closes_at)
    awarding.award(actor=cast.dispatcher, tender_id=tender.pk)
    plants.schedule(cast.dam, "DAM1", 200, 500)


def test_only_a_prequalified_plant_bids_and_only_its_capacity(cast, tender, client):
    page = f"/ancillary/leasing/tenders/{tender.pk}/"
    sign_in(client, cast.gas)
    submit(client, page, "Apply", unit="GAS1", plant="existing", capacity_kw="100", features="A turbine.")
    with pytest.raises(Refusal, match="pre-qualified"):
        bid(cast.gas, tender, "GAS1", 1, 1)
    with pytest.raises(Refusal, match="technology"):
        apply(cast.gas, tender, "WIND1")
    sign_in(client, cast.dispatcher)
    submit(client, page, "Admit", fuel="wind", **{f"month_{n}": "5" for n in range(1, 13)})
    assert apply(cast.gas, tender, "WIND1", mw=60).minimum.year_hours == 60
    first = leases.applications(actor=cast.gas, tender_id=tender.pk)[0]
    submit(client, page, "Decide", application_id=str(first.pk), is_qualified="on")
    bid(cast.gas, tender, "GAS1", 1, 1)
    with pytest.raises(Refusal, match="qualified 100 MW"):
        bid(cast.gas, tender, "GAS1", 1, 1, mw=101)


def test_the_lowest_unit_price_wins_whole_though_both_its_prices_are_higher(cast, tender, leased):
    # 2,500 × 360 × 0.5 + 3,600,000 / 100 = 486,000, against 2,100 × 1,080 × 0.5 + 1,000,000 / 100 = 1,144,000.
    ranking = leases.ranking(actor=cast.dispatcher, tender_id=tender.pk)
    assert [(row.bid.unit.code, row.unit_price_kurus) for row in ranking] == [
        ("DAM1", 48_600_000),
        ("GAS1", 114_400_000),
    ]
    assert [(row.unit.code, row.agreement.reserve_kw) for row in Lease.objects.all()] == [("DAM1", 100_000)]


def test_a_leased_plant_offers_no_higher_than_its_energy_price(cast, leased):
    plants.offer(cast.dam, "DAM1", up=[(40, 250_000)], hours=[9])
    with pytest.raises(Refusal, match=r"Hour 9, level 2: .*2,500\.00"):
        plants.offer(cast.dam, "DAM1", up=[(40, 250_000), (10, 250_001)], hours=[9])


@pytest.mark.parametrize(
    ("worked", "excused_from", "expected"),
    [
        (31, 1, [30_000_000]),  # 3,600,000 × 30 / 360
        (30, 1, [30_000_000]),
        (29, 1, [30_000_000, -1_000_000]),
        (20, 1, [30_000_000, -10_000_000]),
        (19, 1, [0]),
        (30, 2, [0]),  # 2 February has neither an offer nor an excuse.
    ],
)
def test_a_lease_is_paid_from_two_thirds_of_its_hours_if_it_offered_every_day(
    cast, leased, worked, excused_from, expected
):
    plants.offer(cast.dam, "DAM1", up=[(40, 250_000)])
    clock.move_to(at(MARCH, 9))
    terms = {"unit": "DAM1", "month": DAY, "worked_hours": worked}
    leasing.record_month(actor=cast.dispatcher, excused_days=calendar.days_of_month(DAY)[excused_from:], **terms)
    assert [amount for _, amount in amounts()] == expected
    with pytest.raises(Forbidden):
        leasing.record_month(actor=cast.dam, **terms)


def test_every_reader_opens_the_pages_and_lists(cast, tender, leased, client):
    sign(cast, Service.REACTIVE)
    sign(cast, Service.BLACK_START, price_kurus=100)
    instruct(cast, at(DAY, 0), 10)
    clock.move_to(at(MARCH, 9))
    find(cast, Finding.RESTORED)
    sign_in(client, cast.dispatcher)
    submit(client, "/ancillary/reactive/monitoring/?month=2024-02", "Review the month")
    submit(client, "/ancillary/leasing/?month=2024-02", "Save", unit="DAM1", worked_hours="25")
    pages = f"reactive reactive/monitoring black-start leasing leasing/tenders/{tender.pk}"
    lists = "reactive/instructions reactive/hours reactive/standings black-start/findings black-start/charges"
    addresses = [
        *(f"/ancillary/{name}/?month=2024-02" for name in pages.split()),
        *(f"/api/v1/ancillary/{name}/?month=2024-02" for name in [*lists.split(), "leasing/months", "leasing/charges"]),
        *(f"/api/v1/ancillary/leasing/tenders/{tender.pk}/{name}/" for name in ("applications", "ranking")),
        "/api/v1/ancillary/reactive/breaches/",
    ]
    for actor in (cast.dispatcher, cast.dam, cast.gas, world.actor(Role.MARKET_OPERATOR)):
        sign_in(client, actor)
        for address in addresses:
            response = client.get(address)
            assert response.status_code == 200, address
            if actor.role is not Role.MARKET_OPERATOR:
                assert ("DAM1" in response.text) is (actor is not cast.gas), address


def test_reactive_monitoring_opens_on_one_unit_and_can_show_all(cast, client):
    world.unit("DAM2", Participant.objects.get(code="DAM"))
    for unit in ("DAM1", "DAM2"):
        sign(cast, Service.REACTIVE, unit)
        period = {"starts_at": at(DAY, 10), "ends_at": at(DAY, 11)}
        reactive.instruct(actor=cast.dispatcher, unit=unit, mode=Mode.GENERATOR, target_e3=1, tolerance_e3=1, **period)
    clock.move_to(at(DAY, 12))
    sign_in(client, cast.dispatcher)
    page, hours = "/ancillary/reactive/monitoring/?month=2024-02", "/api/v1/ancillary/reactive/hours/?month=2024-02"
    assert client.get(page).text.count("DAM2") < client.get(f"{page}&unit=*").text.count("DAM2")
    assert [row["unit"] for row in client.get(f"{hours}&unit=DAM2").json()] == ["DAM2"]
    assert [row["unit"] for row in client.get(hours).json()] == ["DAM1", "DAM2"]
