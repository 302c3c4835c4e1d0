"""axe-core on each role's main pages, on a market that has been traded, settled and invoiced."""

from axe_playwright_python.sync_playwright import Axe
from django.core.cache import cache

from mms.core import clock
from tests.isolation.expecting import BANK, MARKET, OWNER, READER, SYSTEM, VISITOR
from tests.isolation.scene import ORDERING, Scene

MAIN_PAGES = {
    VISITOR: "/sign-in/ /apply/ /transparency/",
    OWNER: """/ /day-ahead/orders/hourly/ /day-ahead/orders/upload/ /day-ahead/results/?day={day} /intraday/
              /bilateral/contracts/new/ /balancing/offers/ /settlement/statement/?month={month}
              /invoices/{invoice}/ /collateral/""",
    MARKET: "/ /day-ahead/console/?day={day} /invoice-drafts/?month={month} /objections/ /register/participants/",
    SYSTEM: "/balancing/desk/?day={day} /balancing/instructions/new/ /ancillary/tenders/",
    READER: "/metering/meters/?month={month}",
    BANK: "/payments/receipts/",
}
SIDEWAYS = "document.documentElement.scrollWidth > innerWidth"


def serious_findings(page):
    violations = Axe().run(page).response["violations"]
    return [f"{v['id']}: {v['nodes'][0]['html'][:120]}" for v in violations if v["impact"] in ("serious", "critical")]


def test_the_main_pages_have_no_serious_finding_and_fit_a_narrow_screen(visit, transactional_db):
    cache.clear()
    with clock.frozen(ORDERING):
        scene, faults = Scene(), []
        for who, addresses in MAIN_PAGES.items():
            page = visit(scene.users().get(who), "/static/core/mark.svg")
            for address in addresses.format_map(scene).split():
                page.set_viewport_size({"width": 1366, "height": 768})
                assert page.goto(address).status == 200, address
                faults += [f"{address}: {finding}" for finding in serious_findings(page)]
                page.set_viewport_size({"width": 390, "height": 768})
                if page.evaluate(SIDEWAYS):
                    faults.append(f"{address}: scrolls sideways")
        assert faults == []

        page.evaluate("document.querySelector('main').append(document.createElement('button'))")
        assert serious_findings(page) == ["button-name: <button></button>"]
