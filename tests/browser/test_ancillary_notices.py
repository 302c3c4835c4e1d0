"""From a payment notice to an hour's formula, and to the invoice."""

from mms.core.actors import Role
from tests import world
from tests.settlement.services import february


def test_a_provider_explains_an_amount_and_the_operator_sees_its_invoice(visit, market, monkeypatch):
    scene = february.prepare(monkeypatch)
    february.issue_fees()
    address = f"/ancillary/notices/{february.latest(scene.gas).pk}/"
    assert "1,200.04" in visit(world.user(scene.gas), address).inner_text("main")
    page = visit(world.user(scene.gas), address)
    page.get_by_role("link", name="Capacity payment").first.click()
    page.get_by_text("How it adds up").first.wait_for()
    assert "400.03" in page.inner_text("main")
    invoice, operator = february.send(scene), world.user(Role.SYSTEM_OPERATOR)
    assert "GAS-1" in visit(operator, f"/ancillary/invoices/{invoice.number}/").inner_text("main")
    assert "HYDRO" in visit(operator, "/ancillary/notices/").inner_text("main")
