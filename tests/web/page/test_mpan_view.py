from playwright.sync_api import expect

from tests.portfolio.samples import mpan
from tests.web.page.using import MARKUP, button, check_mpan, fits_a_phone, region


def test_an_mpan_from_a_bill_is_split_asked_about_and_priced_as_its_facts_change(page):
    page.goto("/")
    check_mpan(page, "S 00 845 P82 17 9901 0791 903")
    answer, facts = region(page, "Answer"), region(page, "Facts")
    expect(page.locator("[data-part=llfc]")).to_contain_text("LV Site Specific Band 2")
    expect(page.locator("[data-part=distributor]")).to_contain_text("Scottish Hydro")
    expect(answer).to_have_attribute("data-level", "unchecked")
    expect(answer.get_by_role("heading")).to_have_text("LV Site Specific Band 2")
    expect(facts.get_by_label("Agreed export capacity (kVA)")).to_have_count(0)

    facts.get_by_label("Agreed capacity (kVA)").press_sequentially("120")
    page.keyboard.press("Tab")
    expect(answer).to_contain_text("£6,472.87")
    expect(answer).to_have_attribute("data-level", "right")
    facts.get_by_label("Capacity that the site was banded on (kVA)").fill("200")
    page.keyboard.press("Enter")
    expect(answer.get_by_role("heading")).to_have_text("LV Site Specific Band 3")
    expect(answer).to_contain_text("The change is +£236.23 a year")
    expect(answer).to_contain_text("Undercharged by £236.23 a year")
    region(page, "Changes").get_by_role("row", name="Band 4").get_by_role("button").click()
    expect(answer.get_by_role("heading")).to_have_text("LV Site Specific Band 4")
    facts.get_by_label("Give another fact").select_option("supplier")
    button(facts, "Add").click()
    expect(facts.get_by_label("Supplier", exact=True)).to_be_focused()
    expect(page.locator(".summary")).to_contain_text("LV Site Specific Band 4 · £7,533.42 a year")
    assert fits_a_phone(page)

    expect(region(page, "Path of rules")).to_contain_text("SHEPD 2025, 2.20")
    region(page, "Path of rules").get_by_role("link", name="tariff.lv", exact=True).first.click()
    expect(page.locator("[data-rule='tariff.lv']")).to_be_focused()
    page.go_back()
    expect(facts.get_by_label("Agreed capacity (kVA)")).to_have_value("120")
    check_mpan(page, mpan(2))
    expect(answer).to_contain_text("No tariff can be given yet")


def test_a_mistyped_mpan_says_what_is_wrong_and_markup_stays_text(page):
    page.goto("/")
    check_mpan(page, "1799010791904")
    expect(region(page, "Answer")).to_contain_text("check digit")
    check_mpan(page, MARKUP)
    expect(region(page, "Answer")).to_contain_text(MARKUP)
    expect(page.locator("main img")).to_have_count(0)
