"""A supplier applies for a consumer, and the region's retailer approves."""

from mms.core import clock
from mms.core.actors import Role
from registration.models import Region, RegionUnit, Switch
from tests import world


def test_a_new_consumer_is_applied_for_and_approved(visit, market):
    clock.move_to(world.at(world.DAY, 9))
    retailer, supplier = world.participant("BATI"), world.participant("ISIK")
    area = world.unit("BATI-DB", retailer, kind="consumption")
    world.unit("ISIK-1", supplier, kind="consumption")
    RegionUnit.objects.create(region=Region.objects.create(code="R", name="Örnek"), unit=area, valid_from=world.SINCE)

    page = visit(world.user(supplier), "/register/switching/apply/")
    form = page.locator("form", has=page.get_by_role("button", name="Apply to supply"))
    typed = {"meter": "M1", "consumer_number": "1234567890", "signed_on": "2024-01-20", "consumer_name": "Örnek Fırın"}
    for name, value in typed.items():
        form.locator(f"[name={name}]").fill(value)
    form.locator("[name=region_unit]").select_option("BATI-DB")
    form.get_by_role("button", name="Apply to supply").click()
    page.get_by_text("The application is entered.").wait_for()

    page = visit(world.user(retailer), "/register/switching/answers/")
    page.get_by_role("button", name="Approve").click()
    page.get_by_text("Nothing awaits your answer.").wait_for()
    assert Switch.objects.get().supplier_verdict == "approved"
    visit(world.user(Role.MARKET_OPERATOR), "/register/switching/").get_by_text("Örnek Fırın").wait_for()
