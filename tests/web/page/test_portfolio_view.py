import csv

from playwright.sync_api import expect

from tests.portfolio.samples import mpan
from tests.web.page.using import MARKUP, button, downloaded, drop, fits_a_phone, region
from tests.web.serving import EXAMPLE, ON


def test_a_portfolio_is_dropped_filtered_explained_downloaded_and_disputed(page, tmp_path):
    page.goto("/#/portfolio")
    assert downloaded(page, "Download a template").startswith(b"PK")
    page.get_by_label("On", exact=True).fill(ON)
    (tmp_path / "bill.csv").write_text("%PDF")
    drop(page.locator(".drop"), tmp_path / "bill.csv")
    expect(page.get_by_role("alert")).to_contain_text("bill.csv is a PDF")
    more = "".join(f"{mpan(number)},,100,A,,,01,yes{',' * 14}{MARKUP}\n" for number in range(40))
    (tmp_path / "sites.csv").write_text(EXAMPLE.read_text() + more)
    drop(page.locator(".drop"), tmp_path / "sites.csv")
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(region(page, "Totals")).to_contain_text("sites.csv: 68 MPANs on 1 Jun 2025")
    expect(region(page, "Totals")).to_contain_text("For 3 unchecked MPANs, give the LLFC")
    page.get_by_label("Verdict").select_option("unchecked")
    expect(region(page, "Results").locator(".badge")).to_have_text(["Unchecked"] * 4)
    page.get_by_label("Verdict").select_option("")
    expect(page.get_by_text("1 to 50 of 68")).to_be_visible()
    button(page, "Next").click()
    expect(page.get_by_text("51 to 68 of 68")).to_be_visible()
    expect(region(page, "Results")).to_contain_text(MARKUP)
    assert fits_a_phone(page)

    page.get_by_label("Finding").select_option("TARIFF_WRONG")
    expect(region(page, "Results")).not_to_contain_text(MARKUP)
    saved = list(csv.DictReader(downloaded(page, "Results (CSV)").decode("utf-8-sig").splitlines()))
    expect(region(page, "Results").get_by_role("row")).to_have_count(len(saved) + 1)
    assert all("TARIFF_WRONG" in each["findings"] for each in saved)
    assert b"1799011187858" in downloaded(page, "Report (HTML)")
    assert downloaded(page, "Report (Excel)").startswith(b"PK")

    button(page, "1799011187858").press("Enter")
    expect(region(page.get_by_role("dialog"), "Answer")).to_contain_text("Overcharged by £6,250.88 a year")
    page.keyboard.press("Escape")
    expect(button(page, "1799011187858")).to_be_focused()
    page.keyboard.press("Enter")
    button(page, "Start a dispute").click()
    expect(page.get_by_label("Ground")).to_have_value("voltage")
    expect(page.get_by_label("Agreed capacity (kVA)")).to_have_value("200")
