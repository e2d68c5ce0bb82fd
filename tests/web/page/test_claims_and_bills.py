"""From a portfolio's results to its claims, and to a bill and an invoice check."""

import io
import re
import zipfile

from playwright.sync_api import expect

from tests.web.page.using import assert_fit_for_use, button, downloaded, drop, region
from tests.web.serving import EXAMPLE

CHARGES = EXAMPLE.parent / "charges"


def checked(visit, file):
    page = visit.open("portfolio")
    page.get_by_label("On", exact=True).fill("2025-06-01")
    drop(page.locator(".drop").first, file)
    button(page, "Check").click()
    expect(region(page, "Totals")).to_contain_text(file.name)
    return page


def test_filtered_results_become_claims_letters_and_saved_cases(visit):
    page = checked(visit, EXAMPLE)
    page.get_by_label("Supplier", exact=True).select_option("BRVO")
    expect(region(page, "Totals")).to_contain_text("BRVO")
    button(page, "Claims and letters").click()
    expect(region(page, "Totals")).to_contain_text("wrong or in doubt: supplier BRVO")
    expect(region(page, "Claims")).to_be_visible()
    mpans = region(page, "Claims").get_by_role("button").all_inner_texts()
    assert "1799011187858" in mpans
    page.get_by_label("Evidence enclosed").fill("The connection agreements")

    visit.restart()
    assert downloaded(page, "Every claim (Excel)").startswith(b"PK")
    with zipfile.ZipFile(io.BytesIO(downloaded(page, "Letters and case files (zip)"))) as papers:
        letters = "".join(papers.read(name).decode() for name in papers.namelist() if name.startswith("letter"))
        assert "case-file-1799011187858.html" in papers.namelist()
    assert ("The connection agreements" in letters, "not ready" in letters) == (True, False)
    assert "1799011187858" in (named := set(re.findall(r"\b\d{13}\b", letters))) and named <= set(mpans)
    button(page, "Save them in the register").dblclick()
    expect(page.get_by_text("Saved: C-0001")).to_be_visible()
    assert_fit_for_use(page)
    page.get_by_label("Signed by").fill("The billing team")
    button(page, "Save them in the register").click()
    button(page.get_by_role("alertdialog"), "Keep them").click()
    expect(page.get_by_text("having a different draft already: C-0001")).to_be_visible()

    claim = region(page, "Claims").get_by_role("row", name="1799011187858").inner_text()
    button(page, "1799011187858").click()
    expect(page.get_by_label("Evidence enclosed")).to_have_value("The connection agreements")
    expect(page.get_by_label("Ground")).to_have_value("voltage")
    button(page, "Work it out").click()
    assert region(page, "Ruling").locator(".figure b").first.inner_text() in claim
    page.go_back()
    button(page, "Use every MPAN").click()
    expect(button(page, "Save them in the register")).to_be_hidden()


def test_an_invoice_is_checked_and_a_difference_starts_a_case(visit):
    page = checked(visit, CHARGES / "portfolio.csv")
    button(page, "Bill or invoice check").click()
    expect(page.get_by_label("To", exact=True)).to_have_value("2025-06-30")
    drop(page.locator(".drop"), CHARGES / "half-hours.csv", CHARGES / "totals.csv", CHARGES / "invoice.csv")
    expect(page.get_by_text("invoice.csv").first).to_be_visible()
    button(page, "Work out the bill").click()
    expect(region(page, "Differences")).to_contain_text("£19.41 over")
    page.reload()
    expect(region(page, "Peak and headroom")).to_contain_text("6.99 kVA over")
    expect(region(page, "Charges")).to_contain_text("120 kVA × 30 days × 13.51p")
    assert downloaded(page, "Differences (Excel)").startswith(b"PK")
    assert_fit_for_use(page)

    button(page, "Start a case").click()
    expect(page.get_by_label("Ground")).to_have_value("band")
    expect(page.get_by_role("heading", name="What the invoice shows instead")).to_be_visible()
    expect(page.get_by_label("Why the charge is wrong")).to_have_value(
        re.compile("invoiced on LV Site Specific Band 3")
    )


def test_a_suppliers_totals_are_billed(visit):
    page = visit.open("bill")
    drop(page.locator(".drop"), CHARGES / "aggregated.csv")
    expect(page.get_by_text("aggregated.csv").first).to_be_visible()
    page.get_by_label("From", exact=True).fill("2025-06-01")
    page.get_by_label("To", exact=True).fill("2025-06-30")
    button(page, "Work out the bill").click()
    expect(region(page, "Charges")).to_contain_text("36,000 days × 19.02p£6,847.20")
