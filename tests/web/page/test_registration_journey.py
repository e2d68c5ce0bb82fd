"""The user who checks new registrations one at a time, from an empty data folder, with the page alone."""

from playwright.sync_api import expect

from tests.portfolio.samples import mpan
from tests.reference.printed import workbook
from tests.web.page.using import PHONE, assert_fit_for_use, barriers, button, check_mpan, drop, region

SOUTH_WEST, LONDON = mpan(501, 22), mpan(502, 12)
LV_BAND_2 = "111"


def recorded(visit):
    with visit.server.client() as client:
        return client.get("/api/health").json()["runs"]


def give(page, label, value):
    facts = region(page, "Facts")
    control = facts.get_by_label(label, exact=True)
    control.fill(value)
    control.press("Enter")


def test_registrations_are_checked_one_at_a_time_and_their_evidence_is_sent(visit, tmp_path):
    page = visit.open()
    answer, missing = region(page, "Answer"), region(page, "Missing data")
    expect(missing).to_contain_text("No distributor's schedule of charges has been imported yet")
    assert_fit_for_use(page)

    # The first is South West's, whose workbook the update finds.
    page.get_by_label("New registration").check()
    check_mpan(page, f"00 845 {LV_BAND_2} {SOUTH_WEST}")
    expect(answer).to_have_attribute("data-level", "unchecked")
    expect(missing).to_contain_text("(South West) for 2025/26 is not held")
    assert_fit_for_use(page)
    button(missing, "Get the published data").dblclick()
    expect(page.locator("[data-part=llfc]")).to_contain_text("LV Site Specific Band 2")
    expect(missing).to_have_count(0)
    give(page, "Agreed capacity (kVA)", "200")
    expect(answer).to_contain_text("Band 3")
    expect(answer).to_contain_text("transmission residual")
    assert_fit_for_use(page)
    page.set_viewport_size(PHONE)
    assert answer.bounding_box()["y"] < region(page, "Facts").bounding_box()["y"]

    before, words = recorded(visit), answer.inner_text()
    page.reload()
    expect(answer).to_have_text(words, use_inner_text=True)
    visit.restart()
    expect(answer).to_have_text(words, use_inner_text=True)
    expect(page.get_by_label("Agreed capacity (kVA)")).to_have_value("200")
    expect(page.get_by_label("New registration")).to_be_checked()
    expect(page.locator("[aria-busy=true]")).to_have_count(0)
    assert (recorded(visit), SOUTH_WEST in page.url) == (before, False)

    # The second is London's, which the collection lacks. Its workbook is dropped, with next year's.
    check_mpan(page, f"00 845 {LV_BAND_2} {LONDON}")
    button(missing, "Get the published data").click()
    expect(missing.get_by_role("alert")).to_contain_text("The source lacks a workbook of distributor 12")
    expect(missing.get_by_role("link")).to_have_attribute("rel", "noreferrer")
    assert_fit_for_use(page)
    books = (workbook("London Power Networks", year, "12").save(tmp_path / f"{year}.xlsx") for year in (2025, 2026))
    drop(missing.locator(".drop"), *books)
    expect(missing).to_have_count(0)
    give(page, "Agreed capacity (kVA)", "120")
    expect(answer).to_have_attribute("data-level", "right")
    expect(region(page, "Checked lately").get_by_role("row")).to_have_count(3)

    button(page, SOUTH_WEST).click()
    expect(page.get_by_label("Agreed capacity (kVA)")).to_have_value("200")
    expect(answer).to_contain_text(SOUTH_WEST)
    page.get_by_text("Recorded as").get_by_role("button").click()
    with page.expect_download() as download:
        button(page, "Export this MPAN's evidence").click()
    assert download.value.suggested_filename == f"evidence-{SOUTH_WEST}.zip"
    expect(page.get_by_role("dialog")).to_contain_text("Head hash")
    assert_fit_for_use(page)
    assert barriers(page) == []
