"""The user with a disputed bill, and the guards on what they type."""

import re
from pathlib import Path

from playwright.sync_api import expect

from allocator.core.days import today
from allocator.reports.wording import day
from tests.reference.printed import NAMES, mpan
from tests.web.page.using import MARKUP, assert_fit_for_use, button, check_mpan, drop, region
from tests.web.serving import EXAMPLE

SITE = mpan(22, 990001)
# The made-up workbook gives its nth tariff the LLFC 100 + n.
HV_BAND_1 = 100 + 1 + NAMES.index("HV Site Specific Band 1")


def saved(page, name):
    """A download's name, and its words."""
    with page.expect_download() as download:
        button(page, name).click()
    html = Path(download.value.path()).read_text("utf-8").partition("<main>")[2]
    return download.value.suggested_filename, " ".join(re.sub("<[^>]+>", " ", html).split())


def runs(server):
    with server.client() as client:
        return [each["kind"] for each in client.get("/api/audit/runs").json()]


def mark(page, what, on=None, amount=None):
    page.get_by_label("What happened").select_option(what)
    for label, value in (("On", on), ("Amount (£)", amount)):
        if value:
            page.get_by_label(label, exact=True).fill(value)
    button(page, "Record it").dblclick()
    expect(page.get_by_text(f"C-0001 is now {what}.")).to_be_visible()


def test_a_disputed_bill_goes_from_an_empty_folder_to_a_letter_and_a_refund(visit, tmp_path):
    page = visit.open("mpan")
    check_mpan(page, f"00 845 {HV_BAND_1} {SITE}")
    expect(region(page, "Missing data")).to_contain_text("(South West) for 2025/26 is not held")
    button(page, "Get the published data").click()
    expect(region(page, "Answer")).to_contain_text("HV Site Specific Band 1")
    button(page, "Start a dispute").click()
    expect(page.get_by_label("MPAN", exact=True)).to_have_value(SITE)
    expect(page.get_by_label("Day of the request")).to_have_value(str(today()))

    states, used = tmp_path / "our sites.csv", tmp_path / "used.csv"
    rows = (
        f"{SITE},{since},{HV_BAND_1},C,HV,120,120,{supplier}\n"
        for since, supplier in (("2025-04-01", "ALFA"), ("2025-08-01", "BRVO"))
    )
    states.write_text(
        "mpan,effective_from,llfc,measurement_class,voltage,mic_kva,band_basis_kva,supplier\n" + "".join(rows)
    )
    used.write_text(f"mpan,from,to,red_kwh,amber_kwh,green_kwh\n{SITE},2025-04-01,2025-07-31,900,5000,4000\n")
    drop(page.locator(".drop"), states, used)
    expect(page.get_by_text("The MPAN's states are taken from our sites.csv")).to_be_visible()
    page.get_by_label("Correct a fact").select_option("voltage")
    page.locator(".picker", has=page.get_by_label("Correct a fact")).get_by_role("button").click()
    page.locator("section", has_text="2. What is true").get_by_label(re.compile("^Voltage")).select_option("LV")
    button(page, "Suggest from the check").click()
    expect(page.get_by_label("Ground")).to_have_value("voltage")
    expect(page.get_by_label("Wrong since")).to_have_value("2025-04-01")
    page.get_by_label("Why it should be backdated").fill(f"The agreement says LV. {MARKUP}")
    page.get_by_label("Signed by").fill("The site's manager")

    page.reload()
    expect(page.get_by_label("Signed by")).to_have_value("The site's manager")
    button(page, "Work it out").dblclick()
    ruling = region(page, "Ruling")
    expect(ruling).to_contain_text("The request is not complete")
    assert runs(visit.server).count("dispute") == 1
    page.get_by_label("Evidence enclosed").fill("The connection agreement")
    expect(page.get_by_text("has changed since this was worked out")).to_be_visible()
    expect(button(page, "Case file")).to_be_hidden()
    button(page, "Work it out").click()
    expect(ruling).to_contain_text("The request is complete")
    pounds = ruling.locator(".figure b").first.inner_text()
    name, letter = saved(page, "Letter")
    assert name == f"letter-{SITE}.html"
    for words in (day(today()), pounds, "recorded as high voltage, and should be low voltage", "&lt;img"):
        assert words in letter
    assert not re.search(r"not ready|\[|\b[a-z]+_[a-z]+\b", letter)
    assert_fit_for_use(page)
    button(page, "Save in the register").dblclick()
    expect(page.get_by_text("Saved as C-0001.")).to_be_visible()

    visit.restart()
    expect(ruling).to_contain_text(pounds)
    page.get_by_role("link", name="Track C-0001 in the register").click()
    mark(page, "sent")
    mark(page, "agreed", amount="£1,200")
    mark(page, "paid", amount="800")
    expect(region(page, "Case")).to_contain_text("£400.00agreed and not yet paid")
    assert_fit_for_use(page)
    page.get_by_role("link", name="All cases").click()
    expect(region(page, "Totals")).to_contain_text("agreed £1,200.00, recovered £800.00")
    assert_fit_for_use(page)

    visit.open("dispute")
    button(page, "Start a new case").click()
    expect(ruling).to_be_hidden()
    visit.open("cases/C-0001")
    region(page, "History").get_by_role("button").last.click()
    button(page.get_by_role("dialog"), "Open the case with its documents").click()
    expect(ruling).to_contain_text(pounds)
    name, case_file = saved(page, "Case file")
    assert (name, "used.csv" in case_file, "duos update" in case_file) == (f"case-file-{SITE}.html", True, False)


def test_a_finding_puts_what_was_billed_and_what_is_true_in_their_places(page):
    page.goto("/#/portfolio")
    page.get_by_label("On", exact=True).fill("2025-06-01")
    drop(page.locator(".drop").first, EXAMPLE)
    button(page, "Check").click()
    button(page, "Dispute 1799011187858").click()
    expect(page.get_by_label("Ground")).to_have_value("voltage")
    expect(page.get_by_label("Day of the request")).to_have_value(str(today()))
    voltages = page.get_by_label(re.compile("^Voltage"))
    assert [each.input_value() for each in voltages.all()] == ["HV", "LV"]
    button(page, "Work it out").click()
    assert "Voltage high voltage low voltage" in saved(page, "Case file")[1]


def test_a_supposed_band_stays_a_what_if(page):
    page.goto("/#/mpan")
    check_mpan(page, "00 845 P84 17 9902 1126 480")
    page.get_by_label("Agreed capacity (kVA)").fill("120")
    page.keyboard.press("Enter")
    expect(region(page, "Answer")).to_contain_text("Band 2")
    button(page, "Start a dispute").click()
    expect(page.get_by_label("This is a what-if")).to_be_checked()
    page.get_by_label("Why it should be backdated").fill("It always was.")
    button(page, "Work it out").click()
    expect(region(page, "Ruling")).to_contain_text("This is a what-if, and is not ready to send")
    name, letter = saved(page, "Letter (not ready to send)")
    assert (name, "We suppose, and have not shown" in letter) == ("letter-1799021126480-what-if.html", True)


def test_nothing_typed_or_saved_is_replaced_without_asking(page):
    page.goto("/#/dispute")
    button(page, "Fill in an example").click()
    ruling, why = region(page, "Ruling"), page.get_by_label("Why the charge is wrong")
    expect(ruling).to_contain_text("14 February 2026")
    expect(region(page, "Suppliers")).to_contain_text("CHLI")
    button(page, "Save in the register").click()
    expect(page.get_by_text("Saved as C-0001.")).to_be_visible()
    why.fill("My own words.")
    page.get_by_label("Wrong since").fill("")
    for name in ("Fill in an example", "Start a new case", "Suggest from the check"):
        button(page, name).click()
        button(page.get_by_role("alertdialog"), "Keep it").click()
        expect(why).to_have_value("My own words.")
    expect(page.get_by_label("Wrong since")).to_have_value("2025-04-01")

    button(page, "Fill in an example").click()
    button(page, "Replace it").click()
    expect(why).to_have_value("Metered at 400 V, billed as HV.")
    button(page, "Save in the register").click()
    button(page.get_by_role("alertdialog", name="Replace the draft C-0001?"), "Keep it").click()
    button(page, "Save a second case").click()
    expect(page.get_by_text("Saved as C-0002.")).to_be_visible()
    page.get_by_label("MPAN", exact=True).fill("123")
    button(page, "Work it out").click()
    expect(page.get_by_role("alert")).to_contain_text("MPAN: '123'")

    page.goto("/#/cases")
    button(page, "Tick them all").click()
    page.get_by_label("Sent on").fill("2025-11-14")
    button(page, "Mark the ticked cases as sent").click()
    expect(region(page, "Cases").get_by_text("Overdue")).to_have_count(2)
    page.get_by_role("link", name="C-0002").click()
    button(page, "Take back the last mark").click()
    button(page, "Take it back").click()
    expect(page.get_by_text("C-0002 is now a draft.")).to_be_visible()
    page.go_back()
    page.get_by_label("Only those overdue").check()
    expect(region(page, "Cases").get_by_role("link")).to_have_text(["C-0001"])


def test_a_tried_figure_arrives_as_a_what_if(page):
    page.goto("/#/mpan")
    check_mpan(page, "00 845 P82 17 9901 0791 903")
    page.get_by_label("Agreed capacity (kVA)").fill("120")
    page.keyboard.press("Enter")
    expect(region(page, "Answer")).to_have_attribute("data-level", "right")
    page.get_by_role("button", name=re.compile("^Try(?! an)")).first.click()
    expect(region(page, "Answer")).to_contain_text(re.compile("what.if", re.I))
    button(page, "Start a dispute").click()
    expect(page.get_by_label("This is a what-if")).to_be_checked()
    expect(page.get_by_role("group", name="The first state").get_by_label("Agreed capacity")).to_have_value("120")
    expect(page.locator("section", has_text="2. What is true").locator(".field")).to_have_count(1)


def test_a_case_that_lacks_its_rates_offers_them_and_is_worked_out_again(visit):
    page = visit.open("dispute")
    typed = {"MPAN": SITE, "LLFC": str(HV_BAND_1), "Agreed capacity (kVA)": "120", "Wrong since": "2025-04-01"}
    typed |= {"Day of the request": "2025-11-14", "Why it should be backdated": "It always was."}
    for label, value in typed.items():
        page.get_by_label(label, exact=True).fill(value)
    for label, value in {"Measurement class": "C", "Voltage": "LV", "Ground": "voltage"}.items():
        page.get_by_label(label, exact=True).select_option(value)
    button(page, "Work it out").click()
    pounds = region(page, "Ruling").locator(".figure").first
    expect(pounds).to_contain_text("Not priced")
    expect(region(page, "Missing data")).to_contain_text("(South West) for 2025/26 is not held")
    button(page, "Get the published data").click()
    expect(pounds).to_contain_text("£")
    expect(region(page, "Missing data")).to_have_count(0)
    button(page, "Date it today").click()
    expect(page.get_by_label("Day of the request")).to_have_value(str(today()))
