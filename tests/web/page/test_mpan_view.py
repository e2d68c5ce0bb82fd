from playwright.sync_api import expect

from tests.portfolio.samples import mpan
from tests.web.page.using import MARKUP, assert_fit_for_use, button, check_mpan, fits_a_phone, region
from tests.web.serving import ON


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
    page.get_by_label("MPAN", exact=True).fill(mpan(2))
    expect(page.locator(".card[inert]")).to_contain_text("Facts")
    check_mpan(page, mpan(2))
    expect(answer).to_contain_text("No tariff can be given yet")


def test_a_mistyped_mpan_says_what_is_wrong_and_markup_stays_text(page):
    page.goto("/")
    check_mpan(page, "1799010791904")
    expect(region(page, "Answer")).to_contain_text("check digit")
    check_mpan(page, MARKUP)
    expect(region(page, "Answer")).to_contain_text(MARKUP)
    expect(page.locator("main img")).to_have_count(0)


def recorded(server):
    with server.client() as client:
        return client.get("/api/health").json()["runs"]


def settled(page):
    expect(page.locator("[aria-busy=true]")).to_have_count(0)
    expect(page.locator(".stale")).to_have_count(0)


def test_a_double_click_records_once_and_moving_through_a_list_records_nothing(page, server):
    page.goto("/")
    before = recorded(server)
    page.get_by_label("On", exact=True).fill(ON)
    page.get_by_label("MPAN", exact=True).fill(mpan(3))
    button(page, "Check").dblclick()
    expect(region(page, "Answer")).to_be_visible()
    button(page, "Check").click()
    settled(page)
    classes = page.get_by_label("Measurement class", exact=True)
    for _ in range(3):
        classes.press("ArrowDown")
    expect(classes.locator("option:checked")).to_contain_text("class C: half-hourly")
    expect(page.get_by_text("from before your last change")).to_be_visible()
    expect(region(page, "Changes").get_by_role("button")).to_have_count(0)
    assert recorded(server) == before + 1
    classes.press("Tab")
    settled(page)
    assert recorded(server) == before + 2


def test_a_try_stays_a_what_if_and_the_last_fact_typed_before_a_click_goes_with_it(page):
    page.goto("/")
    button(page, "Try an example").click()
    answer, capacity = region(page, "Answer"), page.get_by_label("Agreed capacity (kVA)")
    capacity.fill("120")
    capacity.press("Enter")
    expect(answer).to_have_attribute("data-level", "right")
    region(page, "Changes").get_by_role("button").first.click()
    expect(answer).to_contain_text("This is a what-if")
    assert_fit_for_use(page)
    page.get_by_text("Recorded as").get_by_role("button").click()
    expect(page.get_by_role("dialog")).to_contain_text("This is a what-if, which only tries")
    page.reload()
    button(answer, "Go back to the facts").click()
    expect(answer).not_to_contain_text("what-if")
    expect(capacity).to_have_value("120")

    capacity.fill("135")
    page.get_by_role("link", name="Rule book").click()
    page.go_back()
    expect(capacity).to_have_value("135")
    settled(page)
    capacity.fill("140")
    button(page, "Start a dispute").click()
    expect(page.get_by_label("Agreed capacity (kVA)").first).to_have_value("140")


def test_what_is_typed_is_not_replaced_without_asking(page):
    page.goto("/")
    typed = page.get_by_label("MPAN", exact=True)
    typed.fill("17 99")
    button(page, "Try an example").click()
    assert_fit_for_use(page)
    button(page, "Keep it").click()
    page.reload()
    expect(typed).to_have_value("17 99")
    button(page, "Try an example").click()
    button(page, "Replace it").click()
    expect(region(page, "Answer")).to_contain_text("LV Site Specific Band 2")
