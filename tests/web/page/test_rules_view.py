from playwright.sync_api import expect

from tests.web.page.using import fits_a_phone, region


def test_the_rule_book_is_searched(page):
    page.goto("/#/rules")
    page.get_by_label("Search").fill("substation 2.20")
    expect(page.locator("[data-rule='tariff.lv-sub']")).to_be_visible()
    assert fits_a_phone(page)
    page.get_by_label("Show").select_option("parameters")
    expect(page.get_by_text("Nothing matches")).to_be_visible()
    page.get_by_label("Search").fill("231")
    expect(region(page, "Parameters")).to_contain_text("231 kVA")
    page.get_by_label("Show").select_option("statements")
    page.get_by_label("Search").fill("tariff.lv-sub")
    expect(region(page, "SHEPD 2025")).to_contain_text("2.20")
