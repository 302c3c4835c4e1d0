from mms.core import contacts
from mms.core.actors import Role
from tests import world


def test_an_operator_announces_names_a_contact_and_finds_both_in_the_log(visit, market):
    operator, gas = world.user(Role.MARKET_OPERATOR), world.participant("GAS")
    contacts.add(actor=world.actor(gas), name="Trading desk", phone="+90 312 000 00 01")
    page = visit(operator, "/announcements/")
    page.get_by_text("New announcement").click()
    page.locator("[name=title]").fill("Maintenance on Sunday")
    page.locator("[name=text]").fill("The system is down from 02:00 to 03:00.")
    page.get_by_role("button", name="Announce").click()
    page.get_by_text("Announced to everybody.").wait_for()
    visit(world.user(gas), "/").get_by_text("The system is down from 02:00").first.wait_for()

    page = visit(operator, "/emergency-contacts/")
    page.locator("[name=name]").fill("Operations desk")
    page.locator("[name=phone]").fill("+90 212 000 00 00")
    page.get_by_role("button", name="Add", exact=True).click()
    page.get_by_role("cell", name="Operations desk").wait_for()

    page = visit(operator, "/audit/?text=maintenance")
    page.locator("[name=text]").fill("desk")
    page.get_by_role("button", name="Search", exact=True).click()
    page.get_by_role("cell", name="Operations desk").wait_for()
    assert page.locator("tbody tr").count() == 2
    visit(operator, "/rulebook/").get_by_text("Values in force").wait_for()
