"""Two of our users, each from an empty data folder to the finished result, with the page alone."""

import csv
import io
import re

from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from allocator.api.workspace import Workspace
from tests.portfolio.samples import mpan
from tests.web.page.using import assert_fit_for_use, button, downloaded, drop, region
from tests.web.serving import ON

# South West's codes in the collection: two LV Site Specific bands, an HV band and the domestic tariff.
BAND_2, BAND_3, HV, DOMESTIC = "111", "112", "120", "101"


def site(number):
    """The schedule lists the first few MPANs as EHV sites."""
    return mpan(500 + number, 22)


def written(path, *lines):
    path.write_text("\n".join(lines) + "\n", "utf-8")
    return path


def verdicts(page):
    return region(page, "Totals").locator(".figure b")


def runs(visit):
    return [each.kind for each in reversed(Workspace(visit.home).trail.runs())]


def test_a_file_of_registrations_is_checked(visit, tmp_path):
    registrations = written(
        tmp_path / "registrations.csv",
        "Our ref,Tariff code,Measurement Class,Supplier ID,Customer",
        f"{site(1)},{BAND_2},C,ALFA,Bakery",
        f"{site(2)},{HV},C,ALFA,Foundry",
        f"{site(3)},{DOMESTIC},A,BRVO,House",
    )
    # It comes first in the alphabet, and lacks one of the MPANs.
    capacities = written(tmp_path / "capacities.csv", "MPAN,Voltage,MIC", f"{site(1)},LV,120", f"{site(2)},LV,200")
    page = visit.open("portfolio")
    drop(page.locator(".drop"), capacities, registrations)
    expect(region(page, "First rows of registrations.csv")).to_contain_text("Foundry")
    page.get_by_label("On", exact=True).fill(ON)
    page.get_by_label("These are new registrations").check()
    button(page, "Check").click()
    expect(page.get_by_role("alert").last).to_contain_text("Say which of these files is the portfolio")
    page.get_by_label("What registrations.csv is").select_option("portfolio")
    for header, name in {"Our ref": "mpan", "Tariff code": "llfc", "Customer": "keep"}.items():
        page.get_by_label(f"Read {header} as").select_option(name)
    expect(page.get_by_role("listitem", name="registrations.csv").get_by_role("alert")).to_have_count(0)
    assert_fit_for_use(page)

    page.reload()
    expect(page.locator(".files h3")).to_have_text(["registrations.csv", "capacities.csv"])
    button(page, "Check").dblclick()
    expect(region(page, "Missing data")).to_contain_text("South West")
    expect(region(page, "Totals")).to_contain_text("registrations.csv: 3 new registrations on 1 Jun 2025")
    assert runs(visit) == ["check"]
    button(page, "Get the published data").click()
    expect(region(page, "Missing data")).to_have_count(0)
    expect(verdicts(page).first).to_have_text("1")

    visit.restart()
    page.get_by_label("Search").fill(f"S 00 845 {HV} {site(2)}")
    expect(region(page, "Results").get_by_role("row")).to_have_count(2)
    expect(region(page, "Results")).to_contain_text(f"{BAND_3} LV Site Specific Band 3")
    (row,) = csv.DictReader(downloaded(page, "Results (CSV)").decode("utf-8-sig").splitlines())
    assert (row["mpan"], row["verdict"], row["llfc"], row["Customer"]) == (site(2), "wrong", BAND_3, "Foundry")
    assert runs(visit) == ["check", "check"]

    # The next day's file is read in the same way, and the results of the last no longer answer the form.
    page.get_by_text("Files and day").click()
    drop(page.locator(".set-up .drop"), registrations)
    button(page, "Replace it").click()
    expect(page.get_by_text("Remembered from a file with the same headers: 3 columns")).to_be_visible()
    expect(page.get_by_text("have changed since this check")).to_be_visible()
    expect(button(page, "Results (CSV)")).to_be_hidden()
    assert_fit_for_use(page)


def test_the_quarters_report_is_written(visit, tmp_path):
    sites = written(
        tmp_path / "sites.csv",
        "mpan,effective_from,llfc,measurement_class,voltage,supplier",
        f"{site(1)},2019-01-01,{HV},C,LV,ALFA",
        f"{site(1)},2025-08-01,{BAND_2},C,LV,ALFA",
        f"{site(2)},2019-01-01,{BAND_3},C,LV,ALFA",
        f"{site(2)},2025-09-01,{HV},C,LV,ALFA",
        f"{site(3)},2019-01-01,{HV},C,LV,BRVO",
    )
    sizes = [(1, "2019-01-01", 120), (2, "2019-01-01", 200), (2, "2022-04-01", 100), (3, "2019-01-01", 60)]
    lines = (f"{site(number)},{since},{kva}" for number, since, kva in sizes)
    capacities = written(tmp_path / "capacities.csv", "mpan,effective_from,mic_kva", *lines)
    page = visit.open("portfolio")
    drop(page.locator(".drop"), capacities, sites)
    page.get_by_label("What sites.csv is").select_option("portfolio")
    page.get_by_label("On", exact=True).fill("2025-06-30")
    button(page, "Check").click()
    button(page, "Get the published data").click()
    expect(region(page, "Missing data")).to_have_count(0)
    expect(verdicts(page).first).to_have_text("2")

    page.get_by_text("Files and day").click()
    page.get_by_label("On", exact=True).fill("2025-09-30")
    button(page, "Check").click()
    expect(region(page, "Totals")).to_contain_text("3 MPANs on 30 Sept 2025")
    page.get_by_label("Supplier", exact=True).select_option("ALFA")
    page.get_by_label("Covers").select_option(label="The quarter, from 1 Jul 2025")
    page.get_by_label("Compare with").select_option(index=1)
    page.get_by_label("Title").fill("Third quarter")
    expect(region(page, "Totals")).to_contain_text("2 of 3 MPANs: supplier ALFA")

    page.reload()
    expect(region(page, "Changed MPANs").locator("td:nth-child(2)")).to_have_text(["New", "Fixed"])
    visit.restart()
    expect(verdicts(page).first).to_have_text("1")
    assert runs(visit) == ["check"] * 3
    report = downloaded(page, "Report (HTML)").decode()
    assert [each for each in ("Third quarter", "1 July 2025 to 30 September 2025", site(1)) if each not in report] == []
    # The schedule's two fixed charges differ by 8p a day.
    assert ("£29.20" in report, verdicts(page).nth(4).inner_text()) == (True, "£29.20")
    book = CalamineWorkbook.from_filelike(io.BytesIO(downloaded(page, "Report (Excel)")))
    cells = " ".join(str(book.get_sheet_by_name(name).to_python()) for name in book.sheet_names)
    assert site(2) in cells
    assert re.findall(f"{site(3)}|BRVO", report + cells) == []
    assert_fit_for_use(page)

    button(page, "Bands").click()
    expect(region(page, "Moves").get_by_role("row")).to_have_count(2)
    expect(region(page, "Moves")).to_contain_text(site(2))
    page.reload()
    expect(page.get_by_role("article")).to_have_count(2)
    expect(page.get_by_role("article", name=site(2)).get_by_role("img").last).to_have_accessible_name(
        re.compile(r"100 to 145\.83 kVA .*, so Band 2\. The bands end at 90, 150, 250 kVA")
    )
    assert runs(visit).count("bands") == 1
    assert_fit_for_use(page)

    page.go_back()
    page.get_by_text("Kept checks").click()
    button(page, "Open sites.csv, 30 Jun 2025").last.click()
    expect(page.get_by_text("have changed since this check, so a new one may differ")).to_be_visible()
    expect(region(page, "Totals")).to_contain_text("3 MPANs on 30 Jun 2025")
    button(page, "Delete sites.csv, 30 Sept 2025").click()
    button(page, "Delete it").click()
    expect(region(page, "Kept checks").get_by_role("row")).to_have_count(3)
    button(page, "Bands").click()
    expect(page.get_by_text("Its bands still use the old ones")).to_be_visible()
    expect(region(page, "In short")).to_be_visible()


def test_the_offer_of_data_says_why_some_did_not_come(visit, tmp_path):
    rows = (f"{each},{BAND_2},C,LV,120,_C" for each in (site(1), mpan(501, 12)))
    sites = written(tmp_path / "sites.csv", "mpan,llfc,measurement_class,voltage,mic_kva,gsp_group", *rows)
    page = visit.open("portfolio")
    drop(page.locator(".drop"), sites)
    page.get_by_label("On", exact=True).fill(ON)
    button(page, "Check").click()
    missing = region(page, "Missing data")
    expect(missing).to_contain_text("(South West) for 2025/26 are not held")
    button(missing, "Get the published data").click()
    expect(missing).to_contain_text("(South West), what is held is not for the GSP group that is needed")
    expect(missing).to_contain_text("The source lacks a workbook of distributor 12")

    drop(missing.locator(".drop"), written(tmp_path / "london.xlsx", "Not a workbook"))
    expect(missing).to_contain_text("london.xlsx")
    page.get_by_text("Kept checks").click()
    expect(region(page, "Kept checks").get_by_role("row").nth(1)).to_contain_text("Shown below")
    assert_fit_for_use(page)
    assert runs(visit) == ["check"] * 2
