"""Days of 23 and 25 hours through every market's grid, upload and API. Each door fills the day's last hour."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from rest_framework.test import APIClient

from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries.submissions import levels_of
from markets.bilateral.models import ContractVersion
from markets.dayahead.queries import book
from markets.intraday.models import Order as IntradayOrder
from mms.core import calendar, clock
from mms.core.actors import Role
from settlement.metering.models import MeterMonth
from tests import pages, world
from tests.markets.balancing import plants


class Doors:
    """One user's browser and API client, on the eve of a day on which the clocks change."""

    def __init__(self, client, day, hours):
        self.client, self.day, self.hours, self.last = client, day, hours, hours - 1
        self.api, self.eve = APIClient(), day - calendar.DAY
        self.gas = world.participant("GAS")
        self.sign_in(self.gas)

    def sign_in(self, who):
        self.client.force_login(world.user(who))
        self.api.force_authenticate(world.user(who))

    def grid(self, address, button, cell, typed):
        page = self.client.get(address).text
        assert [f'name="{hour}-{cell}"' in page for hour in (self.last, self.hours)] == [True, False]
        assert ("03:00*" in page) == (self.hours == 25)
        assert pages.submit(self.client, address, button, **typed).status_code == 200

    def upload(self, address, lines):
        """`lines` gives the file for a last hour. One hour too many is refused."""
        for last, is_taken in ((self.hours, False), (self.last, True)):
            file = SimpleUploadedFile("day.csv", "\n".join(lines(last)).encode())
            answer = self.api.post(f"/api/v1/{address}", {"file": file}, format="multipart")
            assert answer.status_code in ((200, 201) if is_taken else (400,)), answer.text

    def send(self, address, body, method="post"):
        for last, is_taken in ((self.hours, False), (self.last, True)):
            answer = getattr(self.api, method)(f"/api/v1/{address}", body(last), format="json")
            assert answer.status_code in ((200, 201) if is_taken else (400,)), answer.text


@pytest.fixture(params=[(date(2016, 3, 27), 23), (date(2015, 11, 8), 25)], ids=["23 hours", "25 hours"])
def doors(request, db, client):
    day, hours = request.param
    with clock.frozen(world.at(day - calendar.DAY, 9)):
        world.open_market(day)
        yield Doors(client, day, hours)


def test_day_ahead(doors):
    day, last = doors.day, doors.last

    def held():
        return [(curve.hour, curve.lots[0]) for curve in book.curves_of(book.in_force(day).get(name=""))]

    cells = {"price1": "0", "lots1": "10", "price2": "2000", "lots2": "10"}
    doors.grid(f"/day-ahead/orders/hourly/?day={day}", "Submit", "lots1", {f"{last}-{k}": v for k, v in cells.items()})
    assert held() == [(last, 10)]
    doors.upload(
        "day-ahead/orders/file/",
        lambda h: ["date,order,type,hour,price,lots", *(f"{day},H,hourly,{h},{tl},20" for tl in (0, 2000))],
    )
    assert held() == [(last, 20)]
    points = [{"price": tl, "lots": 30} for tl in ("0", "2000")]
    doors.send("day-ahead/orders/", lambda h: {"day": day, "hourly": [{"hour": h, "points": points}]})
    assert held() == [(last, 30)]
    typed = {"price_kurus": "100", **{f"{last - n}-lots": "-10" for n in range(4)}}
    doors.grid(f"/day-ahead/orders/blocks/?day={day}", "Submit", "lots", typed)
    pages.submit(doors.client, f"/day-ahead/orders/flexible/?day={day}", "Submit", price_kurus="9", **{"0-lots": "-10"})
    placed = book.in_force(day).exclude(name="").values_list("first_hour", "window_end")
    assert list(placed) == [(last - 3, None), (0, last)]


def test_bilateral(doors):
    day, last = doors.day, doors.last
    world.participant("TOWN")
    doors.grid(f"/bilateral/contracts/new/?day={day}&side=sell&other=TOWN", "Notify", "lots", {f"{last}-lots": "10"})
    doors.upload("bilateral/contracts/file/", lambda h: ["seller,buyer,date,hour,lots", f"GAS,TOWN,{day},{h},20"])
    sides = {"seller": "GAS", "buyer": "TOWN", "first_day": day}
    # 24 values are a profile by the wall clock, which fits any day; 26 fit none.
    doors.send("bilateral/notifications/", lambda h: {**sides, "lots": [0] * (h if h == last else 25) + [30]})
    stored = ContractVersion.objects.order_by("id").values_list("volumes_lots", flat=True)
    assert list(stored) == [[0] * last + [lots] for lots in (10, 20, 30)]


def test_intraday(doors):
    clock.move_to(world.at(doors.eve, 19))
    names = [f"PH{doors.day:%y%m%d}{hour:02}" for hour in range(doors.hours + 1)]
    board = doors.api.get(f"/api/v1/intraday/contracts/?day={doors.day}").text
    assert [name for name in names if name in board] == names[:-1]
    screen = f"/intraday/contracts/{names[4]}/"
    assert ("03:00*" if doors.hours == 25 else "05:00") in doors.client.get(screen).text
    pages.submit(doors.client, screen, "Place order", side="buy", price_kurus="100", volume_lots="10")
    doors.upload("intraday/orders/file/", lambda h: ["contract,price,lots", f"{names[h]},100,20"])
    doors.send("intraday/orders/", lambda h: {"contract": names[h], "side": "buy", "price": "100", "lots": 30})
    stored = IntradayOrder.objects.order_by("id").values_list("hour", "volume_lots")
    assert list(stored) == [(4, 10), (doors.last, 20), (doors.last, 30)]


def test_balancing(doors):
    day, last = doors.day, doors.last
    world.unit("GAS1", doors.gas)
    plants.final_prices(day, kurus=1000_00)
    clock.move_to(world.at(doors.eve, 15))

    cells = {f"{h}-{key}": mw for h in range(doors.hours) for key, mw in (("fdgs_mwh", "1"), ("available_mw", "600"))}
    doors.grid(f"/balancing/schedules/?day={day}&unit=GAS1", "Submit", "fdgs_mwh", cells)
    doors.upload(
        "balancing/schedules/file/",
        lambda h: ["unit,date,hour,fdgs_mwh,available_mw", *(f"GAS1,{day},{n},2,600" for n in range(h + 1))],
    )
    doors.send(
        f"balancing/schedules/{day}/GAS1/",
        lambda h: {"fdgs_mwh": ["3"] * (h + 1), "available_mw": ["600"] * (h + 1)},
        "put",
    )
    stored = Schedule.objects.order_by("id").values_list("fdgs_wh", flat=True)
    assert list(stored) == [[mwh * 10**6] * doors.hours for mwh in (1, 2, 3)]

    typed = {f"{last}-mw1": "10", f"{last}-price1": "1500"}
    doors.grid(f"/balancing/offers/?day={day}&unit=GAS1&direction=up", "Submit", "mw1", typed)
    doors.upload(
        "balancing/offers/file/", lambda h: ["unit,date,hour,direction,level,mw,price", f"GAS1,{day},{h},up,1,20,1500"]
    )
    doors.send(
        f"balancing/offers/{day}/GAS1/", lambda h: {"hours": [{"hour": h, "up": [{"mw": 30, "price": "1500"}]}]}, "put"
    )
    assert [levels_of(offer)[last, plants.UP][0].mw for offer in Offer.objects.order_by("id")] == [10, 20, 30]


def test_readings(doors):
    day, last = doors.day, doors.last
    meter = world.meter("M1", world.unit("GAS1", doors.gas))
    clock.move_to(world.at(day + calendar.DAY, 9))
    doors.sign_in(Role.METER_READER)
    typed = {f"{last}-supply_wh": "1", f"{last}-withdrawal_wh": "0"}
    doors.grid(f"/metering/meters/{meter.pk}/?day={day}", "Save readings", "supply_wh", typed)
    doors.upload(
        "metering/readings/file/", lambda h: ["meter,date,hour,supply_kwh,withdrawal_kwh", f"M1,{day},{h},2,0"]
    )
    reading = {"meter": "M1", "date": day, "supply_kwh": "3", "withdrawal_kwh": "0"}
    doors.send("metering/readings/", lambda h: {"readings": [{**reading, "hour": h}]})
    # Each version replaces the same hour, so the totals do not add up.
    assert [row.total_supply_wh for row in MeterMonth.objects.order_by("id")] == [1000, 2000, 3000]
