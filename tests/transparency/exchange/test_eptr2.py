"""The real client, subclassed exactly as the manual says, on the pencil market of `leap_day`."""

import re
import socket
import threading
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from django.core.cache import cache
from django.core.files.uploadedfile import SimpleUploadedFile

from markets.ancillary.operations import agreements, bidding, certificates, tenders
from markets.ancillary.rules.services import Service
from markets.ancillary.rules.tenders import Step
from markets.balancing import operations as balancing
from markets.balancing.rules.kinds import Direction, Reason
from markets.balancing.rules.submissions import Level, UnitOffers, UnitSchedule
from markets.bilateral import operations as bilateral
from markets.intraday.models import Trade
from mms.core import calendar, clock, timetable, tokens
from mms.core.actors import Role
from mms.transparency.exchange.reports import REPORTS
from tests import world
from tests.markets.dayahead import trading
from tests.settlement.statements import leap_day
from tests.settlement.statements.leap_day import DAY, EVE

MANUAL = Path(__file__).parents[3] / "docs" / "exchange-api.md"
HOUR_10, HOUR_23 = "2024-02-29T10:00:00+03:00", "2024-02-29T23:00:00+03:00"
FUELS = "ruzgar linyit tasKomur ithalKomur fuelOil jeotermal barajli nafta biokutle akarsu gunes diger"


class Fenced(Exception):
    pass


@contextmanager
def reaching_only(url):
    """This thread can neither look up nor connect to anything else. The server's threads still reach Redis."""
    server, thread = urlsplit(url), threading.get_ident()
    allowed = {(host, server.port) for host in (server.hostname, "127.0.0.1", "::1")}

    def fenced(real, address_of):
        def call(*args, **options):
            if threading.get_ident() == thread and (address := tuple(address_of(args)[:2])) not in allowed:
                raise Fenced(address)
            return real(*args, **options)

        return call

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("no_proxy", "*")
        patch.setattr(socket, "getaddrinfo", fenced(socket.getaddrinfo, lambda args: args))
        for name in ("connect", "connect_ex"):
            patch.setattr(socket.socket, name, fenced(getattr(socket.socket, name), lambda args: args[1]))
        yield


def buy_reserve(seller, service, price_kurus, kw, **bidder):
    system, days = world.actor(Role.SYSTEM_OPERATOR), {"service": service, "valid_from": DAY}
    agreements.sign(actor=system, participant="GAS", **days)
    report = SimpleUploadedFile("report.pdf", b"%PDF-1.4\n%%EOF\n")
    terms = {"unit": "GAS1", "capacity_kw": 20_000, "valid_to": DAY + calendar.DAY, "issuer": "Örnek Muayene"}
    certificate = certificates.submit(actor=seller, file=report, **terms, **days)
    certificates.decide(actor=system, certificate_id=certificate.pk, accept=True)
    tender = tenders.announce(actor=system, closes_at=world.at(EVE, 10), need_kw=[0] * 23 + [kw], **days)
    bidding.submit_bid(actor=seller, tender_id=tender.pk, steps=[Step(23, price_kurus, kw)], **bidder)


def contract_and_reserve(seller, buyer):
    """In the last hour GAS sells TOWN 3 MWh more, and holds reserve."""
    terms = {"seller": "GAS", "buyer": "TOWN", "first_day": DAY, "volumes_lots": [0] * 23 + [30]}
    [sent] = bilateral.notify(actor=seller, **terms).notification_ids
    bilateral.confirm(actor=buyer, notification_id=sent)
    buy_reserve(seller, Service.PRIMARY, 15_025, 2000)
    buy_reserve(seller, Service.SECONDARY, 27_550, 5000, unit="GAS1")


@pytest.fixture
def connect(transactional_db, live_server):
    """Gives the client of an actor, once the test has played its market."""
    cache.clear()
    with clock.frozen(world.MORNING), ExitStack() as fence:

        def client_of(actor):
            token = tokens.create(actor=actor, name="eptr2", scopes=(), days=1)
            fence.enter_context(reaching_only(live_server.url))
            manual = {}
            exec(re.search(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)[1], manual)
            return manual["Sandbox"](live_server.url, actor.name, token, postprocess=False, strict_params=True)

        yield client_of


def test_the_fence_refuses_a_second_server():
    with socket.create_server(("127.0.0.1", 0)) as ours, socket.create_server(("127.0.0.1", 0)) as second:
        with reaching_only(f"http://127.0.0.1:{ours.getsockname()[1]}"), socket.socket() as plain:
            socket.create_connection(ours.getsockname()).close()
            with pytest.raises(Fenced):
                socket.create_connection(second.getsockname())
            with pytest.raises(Fenced):
                plain.connect(second.getsockname())
        socket.create_connection(second.getsockname()).close()


def instructed(way, mwh):
    by_tag = {"ZeroCoded": mwh, "OneCoded": 0, "TwoCoded": 0, "Delivered": mwh}
    return {f"{way}Regulation{name}": figure for name, figure in by_tag.items()} | {"net": 10}


def test_eptr2_gets_the_markets_figures_for_every_key(connect, every_fuel_named):
    """Imbalance prices in hour 10 are 980 x 0.97 and 1,200 x 1.03. In hour 23 the contract leaves GAS 3 MWh short and
    TOWN 3 MWh long, at 980 x 1.03 and 980 x 0.97."""
    gas = world.actor(leap_day.trade(in_the_morning=contract_and_reserve).gas)
    leap_day.settle_finally()
    eptr = connect(gas)
    ten, last = {"date": HOUR_10, "hour": "10:00"}, {"date": HOUR_23, "hour": "23:00"}
    timed, numbered = {"date": HOUR_10, "time": "10:00"}, {"date": HOUR_23, "hour": 23}
    no_fuel, short = dict.fromkeys(FUELS.split(), 0), "Enerji Açığı"
    origins = {f"originatingFrom{origin}": 0 for origin in ("Bids", "Offers", "Rounding")}
    imbalance_prices = {"positiveImbalance": 950.6, "negativeImbalance": 1236}
    expected = {
        "mcp": ten | {"price": 980, "priceUsd": None, "priceEur": None},
        "interim-mcp": ten | {"marketTradePrice": 980},
        "dam-clearing": ten | {"matchedBids": 98, "matchedOffers": 98},
        "dam-volume": ten | {"volumeOfAsk": 96_040},
        "supply-demand": ten | {"price": 2700, "supply": 270, "demand": 98},
        "dam-diff": {"date": "2024-02-29T00:00:00+03:00", **origins, "total": 0},
        "smp": {"date": HOUR_10, "hour": HOUR_10, "systemMarginalPrice": 1200},
        "smp-dir": ten | {"systemDirection": short},
        "bpm-up": ten | instructed("up", 10),
        "bpm-down": ten | instructed("down", 0),
        "mcp-smp-imb": timed | {"ptf": 980, "smf": 1200, **imbalance_prices, "systemStatus": short},
        "imb-qty": last | {"positiveImbalance": 3, "negativeImbalance": -3},
        "imb-vol": last | {"positiveImbalance": 2851.8, "negativeImbalance": -3028.2},
        "wap": ten | {"wap": 1100},
        "idm-log": ten | {"id": Trade.objects.get().pk, "contractName": "PH24022910", "price": 1100, "quantity": 5},
        "bi-long": last | {"quantity": 3},
        "bi-short": last | {"quantity": 3},
        "kgup": timed | no_fuel | {"toplam": 100, "dogalgaz": 100},
        "eak": timed | no_fuel | {"toplam": 200, "dogalgaz": 200},
        "anc-pfk": numbered | {"price": 150.25},
        "anc-sfk": numbered | {"price": 275.5},
        "anc-pf-qty": numbered | {"amount": 2},
        "anc-sf-qty": numbered | {"amount": 5},
    }
    assert expected.keys() == REPORTS.keys()
    found = {}
    for key, item in expected.items():
        asked = {"date_time": HOUR_10} if key == "supply-demand" else {"start_date": str(DAY), "end_date": str(DAY)}
        found[key] = {row["date"]: row for row in eptr.call(key, **asked)["items"]}.get(item["date"])
    assert found == expected


def test_eptr2_gets_each_difference_amount_and_each_tag_in_its_own_column(connect):
    """TOWN buys 100 MWh an hour at 1,000 TL. A block that sells 3 x 20 MWh at 900 TL brings the price to 800 TL, and
    is paid 6,000 TL. One that buys 3 x 10 MWh at 1,050 TL lifts it to 1,100 TL, and is paid 1,500 TL. In hour 0, GAS
    goes down by 30 MW for half an hour for the balance, and then by 20 MW for a quarter for a congestion."""
    world.open_market()
    company, day = world.participant("GAS"), world.DAY
    world.unit("GAS1", company, mw=200)
    gas, town = world.actor(company), world.actor(world.participant("TOWN", licence="retail"))
    trading.submit(gas, *trading.a_lot_per_lira(), trading.block())
    trading.submit(town, *trading.flat(1000), trading.block(lots=(100, 100, 100), tl=1050, hour=14))
    trading.play_to(15)
    balancing.submit_schedules(actor=gas, day=day, schedules=[UnitSchedule("GAS1", [100_000_000] * 24, [200_000] * 24)])
    balancing.submit_offers(actor=gas, day=day, offers=[UnitOffers("GAS1", {(0, Direction.DOWN): [Level(50, 70_000)]})])
    down = {"actor": world.actor(Role.SYSTEM_OPERATOR), "unit": "GAS1", "direction": Direction.DOWN}
    for start, end, mw, reason in (
        (0, 30, 30, Reason.SUPPLY_DEMAND_BALANCE),
        (30, 45, 20, Reason.TRANSMISSION_OVERLOAD),
    ):
        timetable.play_until(world.at(day, 0, start))
        balancing.issue_instruction(mw=mw, reason=reason, ends_at=world.at(day, 0, end), **down)
    timetable.play_until(world.at(day, 5))
    eptr, days, midnight = connect(gas), {"start_date": str(day), "end_date": str(day)}, "2024-02-01T00:00:00+03:00"
    origins = {"originatingFromBids": 1500, "originatingFromOffers": 6000, "originatingFromRounding": 0}
    assert eptr.call("dam-diff", **days)["items"] == [{"date": midnight, **origins, "total": 7500}]
    by_tag = {"ZeroCoded": 15, "OneCoded": 5, "TwoCoded": 0, "Delivered": 20}
    tags = {f"downRegulation{name}": mwh for name, mwh in by_tag.items()}
    assert eptr.call("bpm-down", **days)["items"] == [{"date": midnight, "hour": "00:00", **tags, "net": -20}]
