"""A new company's way into the market."""

import re

from playwright.sync_api import expect

from markets.dayahead.models import Confirmation
from mms.core.actors import Role
from mms.core.models import Mail
from tests import world
from tests.browser.test_blocks import paste
from tests.markets.dayahead.trading import a_lot_per_lira, play_to, submit
from tests.registration.test_joining import DETAILS, publish

PDF = {"name": "paper.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.4 example"}


def press(page, button):
    with page.expect_navigation():
        page.get_by_role("button", name=button, exact=True).first.click()


def test_a_new_company_goes_from_its_application_to_its_first_accepted_order(visit, market):
    publish(world.actor(Role.MARKET_OPERATOR))
    submit(world.actor(world.participant("GAS")), *a_lot_per_lira())
    applicant = visit(None)
    applicant.get_by_role("link", name="Apply to join the market").click()
    for field in ("name", "tax_number", "licence_number", "address", "contact", "email"):
        applicant.locator(f"[name={field}]").fill(getattr(DETAILS, field))
    applicant.get_by_label("Licence type").select_option("wholesale")
    for paper in ("licence_copy", "signatures", "gazette"):
        applicant.locator(f"[name={paper}]").set_input_files(PDF)
    press(applicant, "Apply")

    operator = visit(world.user(Role.MARKET_OPERATOR), "/register/applications/")
    operator.get_by_role("link", name=DETAILS.name).click()
    operator.get_by_label("What is missing").fill("The gazette is illegible.")
    press(operator, "Ask")

    applicant.reload()
    expect(applicant.get_by_text("The gazette is illegible.")).to_be_visible()
    applicant.get_by_label("Kind of document").select_option("gazette")
    applicant.locator("[name=file]").set_input_files(PDF)
    press(applicant, "Add")
    applicant.get_by_label("What you have supplied").fill("A better scan.")
    press(applicant, "Send for review")

    operator.reload()
    operator.get_by_label("Participant code").fill("YENI")
    press(operator, "Accept")
    applicant.reload()
    expect(applicant.get_by_text(re.compile("^40X"))).to_be_visible()

    letter = Mail.objects.get(address=DETAILS.email, body__contains="/invitation/")
    trader = visit(None, re.search(r"/invitation/\S+", letter.body)[0])
    trader.locator("[name=username]").fill("yeni")
    for field in ("password", "repeated"):
        trader.locator(f"[name={field}]").fill("a long example phrase 7")
    press(trader, "Create my account")
    if trader.get_by_role("button", name="Sign in").count():
        trader.get_by_label("User name").fill("yeni")
        trader.get_by_label("Password", exact=True).fill("a long example phrase 7")
        press(trader, "Sign in")
    trader.get_by_role("link", name="Accept the market participation agreement").click()
    press(trader, "Accept version 1")
    press(trader, "Accept version 1")

    trader.goto("/day-ahead/orders/hourly/")
    paste(trader, "0-price1", "0\t1000\t2.700,00\t1000\r\n" * 24)
    trader.get_by_role("button", name="Submit").click()
    expect(trader.get_by_text("version 1, is in force")).to_be_visible()
    play_to(13, 30)
    trader.get_by_role("link", name="Confirmations", exact=True).click()
    expect(trader.get_by_text("2,400,000.00").first).to_be_visible()  # 24 hours of 100 MWh at 1,000 TL.
    assert Confirmation.objects.filter(participant__code="YENI").exists()
    trader.goto("/register/agreements/")
    expect(trader.get_by_role("cell", name="yeni", exact=True)).to_have_count(2)
