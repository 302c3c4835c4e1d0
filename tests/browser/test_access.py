from base64 import b32decode

from django_otp.oath import totp
from playwright.sync_api import expect

from tests import world


def test_an_administrator_invites_a_trader_and_sets_up_a_second_factor(visit, market):
    admin = world.user(world.participant("GAS"))
    admin.set_password("a long pass phrase")
    admin.save()
    page = visit(admin, "/register/users/")
    page.get_by_label("E-mail address").fill("trader@example.com")
    page.get_by_label("Trader").check()
    page.get_by_role("button", name="Send the invitation").click()
    expect(page.get_by_role("cell", name="trader@example.com")).to_be_visible()

    page = visit(admin, "/second-factor/")
    assert page.get_by_alt_text("QR code").evaluate("image => image.naturalWidth") > 100
    page.get_by_label("Your password").fill("a long pass phrase")
    page.locator("[name=code]").fill(f"{totp(b32decode(page.locator('.secret').inner_text())):06}")
    page.get_by_role("button", name="Turn on").click()
    expect(page.get_by_text("Your recovery codes")).to_be_visible()
