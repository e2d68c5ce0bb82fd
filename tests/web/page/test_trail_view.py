from playwright.sync_api import expect

from tests.portfolio.samples import mpan
from tests.web.page.using import button, fits_a_phone, region
from tests.web.serving import ON, row


def test_the_trail_is_searched_replayed_and_verified(page, server):
    with server.client() as client:
        (result,) = client.post("/api/check", json={"on": ON, "rows": [row(77)]}).json()["results"]
    page.goto("/#/trail")
    page.get_by_label("MPAN, decision or run").fill(mpan(77))
    page.keyboard.press("Enter")
    expect(region(page, "Recorded decisions").get_by_role("row")).to_have_count(2)
    button(page, "Verify the trail").click()
    expect(page.get_by_text("The trail verifies")).to_be_visible()
    assert fits_a_phone(page)
    page.get_by_label("A head hash that you kept").fill("1" * 64)
    button(page, "Verify the trail").click()
    expect(page.get_by_text("The trail does not verify")).to_be_visible()

    button(page, result["decision_id"]).click()
    button(page, "Replay").click()
    expect(page.get_by_role("dialog")).to_contain_text("give the same result")
    button(page, "Change its facts").click()
    expect(region(page, "Facts").get_by_label("Agreed capacity (kVA)")).to_have_value("120")
    expect(region(page, "Answer")).to_contain_text("LV Site Specific Band 2")
