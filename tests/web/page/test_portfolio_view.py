import csv

from playwright.sync_api import expect

from tests.portfolio.samples import mpan
from tests.web.page.using import (
    MARKUP,
    assert_fit_for_use,
    button,
    downloaded,
    drop,
    fits_a_phone,
    jargon,
    region,
)
from tests.web.serving import EXAMPLE, ON

EXAMPLES = EXAMPLE.parent


def test_a_portfolio_is_dropped_filtered_explained_and_downloaded(page, tmp_path):
    page.goto("/#/portfolio")
    assert downloaded(page, "Download a template").startswith(b"PK")
    page.get_by_label("On", exact=True).fill(ON)
    (tmp_path / "bill.csv").write_text("%PDF")
    drop(page.locator(".drop"), tmp_path / "bill.csv")
    expect(page.get_by_role("alert")).to_contain_text("bill.csv is a PDF")
    button(page, "Remove bill.csv").click()
    more = "".join(f"{mpan(number)},,100,A,,,01,yes{',' * 14}{MARKUP}\n" for number in range(40))
    (tmp_path / "sites.csv").write_text(EXAMPLE.read_text() + more)
    drop(page.locator(".drop"), tmp_path / "sites.csv")
    expect(region(page, "First rows of sites.csv")).to_contain_text("1799010079195")
    button(page, "Check").click()
    expect(region(page, "Totals")).to_contain_text("sites.csv: 68 MPANs on 1 Jun 2025")
    expect(region(page, "Totals")).to_contain_text("For 3 unchecked MPANs, give the LLFC")
    page.get_by_label("Verdict").select_option("unchecked")
    expect(region(page, "Results").locator("[data-level=unchecked]")).to_have_text(["Unchecked"] * 4)
    button(page, "Clear the filter").click()
    expect(page.get_by_text("1 to 50 of 68")).to_be_visible()
    button(page, "Next").click()
    expect(page.get_by_text("51 to 68 of 68")).to_be_visible()
    page.reload()
    expect(page.get_by_text("51 to 68 of 68")).to_be_visible()
    expect(region(page, "Results")).to_contain_text(MARKUP)
    assert fits_a_phone(page)

    page.get_by_label("Finding").select_option("TARIFF_WRONG")
    expect(region(page, "Results")).not_to_contain_text(MARKUP)
    saved = list(csv.DictReader(downloaded(page, "Results (CSV)").decode("utf-8-sig").splitlines()))
    expect(region(page, "Results").get_by_role("row")).to_have_count(len(saved) + 1)
    assert all("TARIFF_WRONG" in each["findings"] for each in saved)

    button(page, "1799011187858").press("Enter")
    expect(region(page.get_by_role("dialog"), "Answer")).to_contain_text("Overcharged by £6,250.88 a year")
    page.keyboard.press("Escape")
    expect(button(page, "1799011187858")).to_be_focused()


def test_files_are_ordered_replaced_and_set_and_no_setting_acts_unseen(page, tmp_path):
    page.goto("/#/portfolio")
    for name in "abc":
        (tmp_path / f"{name}.csv").write_text(f"mpan,llfc\n{mpan(1)},100\n")
    (tmp_path / "meter.csv").write_text("Start time UTC,kWh\n2025-06-01T02:00Z,3\n")
    drop(page.locator(".drop"), *(tmp_path / name for name in ("a.csv", "b.csv", "c.csv", "meter.csv")))
    page.get_by_label("What c.csv is").select_option("portfolio")
    button(page, "Move down a.csv").click()
    expect(page.locator(".files h3")).to_have_text(["c.csv", "b.csv", "a.csv", "meter.csv"])
    expect(button(page, "Move down a.csv")).to_be_focused()

    meter = page.get_by_role("listitem", name="meter.csv")
    expect(meter.get_by_role("alert")).to_contain_text("has no MPAN column")
    assert jargon(page) == []
    meter.get_by_label("Unit").select_option("MWh")
    meter.get_by_label("MPAN", exact=True).fill(mpan(1))
    meter.get_by_text("How it is read").click()
    expect(meter.get_by_role("alert")).to_have_count(0)
    expect(meter.get_by_text(f"MPAN: {mpan(1)}; Unit: MWh")).to_be_visible()

    (tmp_path / "c.csv").write_text(f"mpan,llfc\n{mpan(2)},100\n")
    drop(page.locator(".drop"), tmp_path / "c.csv")
    button(page, "Replace it").click()
    expect(region(page, "First rows of c.csv")).to_contain_text(mpan(2))
    expect(page.get_by_label("What c.csv is")).to_have_value("portfolio")

    for name, answer, kind in (("d.csv", "Add its columns", "join"), ("e.csv", "Use it as the portfolio", "portfolio")):
        (tmp_path / name).write_text(f"mpan,llfc\n{mpan(3)},100\n")
        drop(page.locator(".drop"), tmp_path / name)
        button(page, answer).click()
        expect(page.get_by_label(f"What {name} is")).to_have_value(kind)
    expect(page.locator(".files h3")).to_have_text(["e.csv", "b.csv", "a.csv", "meter.csv", "d.csv"])
    assert_fit_for_use(page)


def test_a_policy_is_drafted_kept_replaced_and_removed(page, tmp_path):
    page.goto("/#/portfolio")
    page.get_by_role("link", name="LLFC policy").click()
    page.get_by_label("Held against the schedules of").fill(ON)
    drop(region(page, "Draft a policy").locator(".drop"), EXAMPLES / "distributor/register.csv")
    expect(region(page, "First rows of register.csv")).to_be_visible()
    button(page, "Draft a policy").click()
    expect(page.get_by_text("Against the pattern: 1 MPAN.")).to_be_visible()
    page.reload()
    (tmp_path / "draft.xlsx").write_bytes(downloaded(page, "Download the draft"))
    button(page, "Keep the draft as it is").click()
    expect(region(page, "The kept policy")).to_contain_text("gives a code in 4 rows")

    (tmp_path / "bad.csv").write_text("distributor,tariff,llfc\n17,Domestic Aggregated or CT with Residual,P82\n")
    drop(region(page, "Check a policy").locator(".drop"), tmp_path / "bad.csv")
    expect(region(page, "Check a policy")).to_contain_text("Correct its errors")
    assert_fit_for_use(page)
    drop(region(page, "Check a policy").locator(".drop"), tmp_path / "draft.xlsx")
    button(page, "Keep this policy").click()
    button(page, "Replace it").click()
    expect(region(page, "Check a policy")).to_contain_text("It is now the kept policy.")
    button(page, "Remove the policy").click()
    button(page, "Remove it").click()
    expect(region(page, "The kept policy")).to_contain_text("No policy is kept")
