from playwright.sync_api import expect

from tests.reference.printed import workbook
from tests.web.page.using import assert_fit_for_use, button, drop, region

WEST_MIDLANDS = "National Grid Electricity Distribution (West Midlands) plc"


def test_a_workbook_is_overruled_only_after_asking_and_can_then_be_withdrawn_and_restored(visit, tmp_path):
    page, south = visit.open("data"), workbook().save(tmp_path / "south.xlsx")
    zone, imports = page.locator(".drop"), region(page, "Imports")
    drop(zone, workbook(WEST_MIDLANDS, distributor="14").save(tmp_path / "midlands.xlsx"))
    expect(page.get_by_role("heading", name="1 added")).to_be_visible()

    def misfile():
        box = page.locator(".settings summary")
        box.click()
        page.get_by_label("Its distributor").select_option("14")
        page.get_by_label("Its GSP group").select_option("_E")
        box.click()
        expect(box).to_contain_text("West Midlands")
        drop(zone, south)
        expect(page.get_by_role("alertdialog")).to_contain_text("which is distributor 22, but you gave 14")
        expect(box).not_to_contain_text("West Midlands")

    misfile()
    page.keyboard.press("Escape")
    expect(button(page, "Import it as it says")).to_be_visible()
    expect(imports.get_by_role("row")).to_have_count(2)
    misfile()
    button(page, "Overrule it").click()
    expect(imports.get_by_role("row", name="midlands.xlsx")).to_contain_text("Superseded")
    assert_fit_for_use(page)

    button(page, "Withdraw what was added").click()
    button(page, "Withdraw it").click()
    expect(imports.get_by_role("row", name="midlands.xlsx")).to_contain_text("In use")
    button(page, "Held: 14, 2025/26").click()
    expect(region(page, "Rates")).to_contain_text("from midlands.xlsx")
    button(page, "Restore south.xlsx").click()
    expect(region(page, "Rates")).to_contain_text("from south.xlsx")


def test_a_gap_in_the_grid_is_filled_and_an_llfc_is_looked_up_in_the_distributors_own_group(
    visit, collection, tmp_path
):
    book = workbook("Southern Electric Power Distribution plc", distributor="20").save(tmp_path / "southern.xlsx")
    collection.files["2025/electricity/duos/20/southern.xlsx"] = book.read_bytes()
    page = visit.open("data")
    button(page, "Get: 20, 2025/26").click()
    button(page, "Held, 11 groups: 20, 2025/26").click()
    expect(button(page, "Get: 22, 2025/26")).to_be_visible()
    rates = region(page, "Rates")
    expect(rates.get_by_label("GSP group").locator("option:checked")).to_have_text("_H (Southern)")
    expect(rates.get_by_role("columnheader", name="Capacity (p/kVA/day)")).to_be_visible()
    rates.get_by_label("Find an LLFC").fill("111")
    page.reload()
    expect(region(page, "Tariffs").get_by_role("row")).to_have_count(2)
    expect(region(page, "Tariffs")).to_contain_text("LV Site Specific Band 2")
    rates.get_by_label("Find an LLFC").fill("701")
    expect(region(page, "EHV sites")).to_contain_text("Quarry")
    assert_fit_for_use(page)
