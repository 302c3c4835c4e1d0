from tests import world
from tests.transparency.test_imbalance_pricing import OWN, PRICES


def test_the_chosen_files_serve_the_page_and_then_the_export(visit, market):
    page = visit(world.user(world.participant("PRICER")), "/imbalance-pricing/")
    for name, text in (("prices", PRICES), ("imbalances", OWN)):
        page.set_input_files(f"[name={name}]", {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.encode()})
    page.get_by_role("button", name="Price them").click()
    page.get_by_text("1,631.25").wait_for()
    with page.expect_download() as download:
        page.get_by_role("button", name="Excel (XLSX)").click()
    assert download.value.suggested_filename == "priced-imbalances.xlsx"
    page.select_option("[name=decimal_mark]", "comma")
    assert page.get_by_text("1,631.25").count() == 0
