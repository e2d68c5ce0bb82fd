from playwright.sync_api import expect

from tests.web.page.using import button, downloaded, fits_a_phone, region
from tests.web.serving import EXAMPLE


def test_a_dispute_is_worked_through_with_its_timeline_and_money_drawn(page):
    page.goto("/#/dispute")
    button(page, "Fill in an example").click()
    ruling = region(page, "Ruling")
    expect(ruling).to_contain_text("The request is complete")
    expect(ruling).to_contain_text("14 February 2026")
    for supplier in ("BRVO", "CHLI"):
        expect(region(page, "Suppliers")).to_contain_text(supplier)
    expect(page.locator(".drawing img")).to_have_count(2)
    for drawing in page.locator(".drawing img").all():
        expect(drawing).not_to_have_js_property("naturalWidth", 0)
    assert b"1799011187858" in downloaded(page, "Case file")
    assert b"400 V" in downloaded(page, "Draft request")
    assert fits_a_phone(page)

    page.get_by_label("Asked by").select_option("third_party")
    expect(page.get_by_text("The case has changed")).to_be_visible()
    page.get_by_label("Or take the states from a portfolio file").set_input_files(EXAMPLE)
    button(page, "Work it out").click()
    expect(ruling).to_contain_text("cannot go as it stands")
    expect(ruling).to_contain_text("letter of authority")
    ruling.locator("button.link").click()
    expect(page.get_by_role("dialog").locator(".path")).to_contain_text("SHEPD 2025")
    page.keyboard.press("Escape")
    page.get_by_label("MPAN", exact=True).fill("123")
    button(page, "Work it out").click()
    expect(page.get_by_role("alert")).to_contain_text("MPAN: '123'")
