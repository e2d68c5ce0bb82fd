from playwright.sync_api import expect

from tests.reference.printed import workbook
from tests.web.page.using import button, fits_a_phone, region


def test_a_workbook_is_imported_and_then_held(page, tmp_path):
    page.goto("/#/data")
    expect(region(page, "Schedules held")).to_contain_text("Scottish Hydro")
    expect(button(page, "22, 2025/26: _L")).to_have_count(0)
    page.locator(".drop input").set_input_files(workbook().save(tmp_path / "charges.xlsx"))
    expect(page.get_by_role("heading", name="1 added")).to_be_visible()
    button(page, "22, 2025/26: _L").click()
    expect(region(page, "Schedule")).to_contain_text("LV Site Specific Band 2")
    assert fits_a_phone(page)
