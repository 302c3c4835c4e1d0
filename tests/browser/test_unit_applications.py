from mms.core.actors import Role
from tests import world

PDF = {"name": "paper.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.4"}


def test_a_participant_applies_for_a_unit_with_its_documents(market, visit):
    company = world.participant("A")
    world.meter("M1", world.unit("GAS1", company, balancing=False))
    page = visit(world.user(company), "/register/unit-applications/")
    page.fill("[name=code]", "DEPO1")
    page.select_option("[name=kind]", "storage")
    page.select_option("[name=connection]", "distribution")
    page.fill("[name=capacity_kw]", "20")
    for paper in ("diagram", "connection_agreement"):
        page.set_input_files(f"[name={paper}]", PDF)
    page.get_by_role("button", name="Apply", exact=True).click()
    page.get_by_role("button", name="Withdraw").wait_for()
    operator = visit(world.user(Role.MARKET_OPERATOR), page.url)
    assert operator.get_by_role("link", name="paper.pdf").count() == 2
    assert "Must be balancing units" in visit(world.user(company), "/register/balancing-applications/").content()
    assert "DUY 22(2)" in visit(world.user(Role.MARKET_OPERATOR), "/register/units/GAS1/").content()
    assert "New test" in visit(world.user(Role.METER_READER), "/register/meters/M1/").content()
    assert "Supply index" in visit(world.user(Role.METER_READER), "/register/new-meter/").content()
