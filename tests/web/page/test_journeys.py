import csv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.portfolio.samples import mpan
from tests.reference.printed import workbook
from tests.web.serving import EXAMPLE, ON, TOKEN, row, served

MARKUP = "<img src=x onerror=alert(1)>"


def button(scope, name):
    return scope.get_by_role("button", name=name, exact=True)


def region(scope, name):
    return scope.get_by_role("region", name=name, exact=True)


def downloaded(page, name):
    with page.expect_download() as download:
        button(page, name).click()
    return Path(download.value.path()).read_bytes()


def drop(page, name, text):
    make = "([n, t]) => { const d = new DataTransfer(); d.items.add(new File([t], n)); return d }"
    page.locator(".drop").dispatch_event("drop", {"dataTransfer": page.evaluate_handle(make, [name, text])})


def fits_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 740})
    overflow = page.evaluate("document.documentElement.scrollWidth - innerWidth")
    page.set_viewport_size({"width": 1280, "height": 900})
    return overflow <= 0


def check_mpan(page, typed):
    page.get_by_label("On", exact=True).fill(ON)
    page.get_by_label("MPAN", exact=True).fill(typed)
    page.keyboard.press("Enter")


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


def test_a_portfolio_is_dropped_filtered_explained_downloaded_and_disputed(page):
    page.goto("/#/portfolio")
    assert downloaded(page, "Download a template").startswith(b"PK")
    page.get_by_label("On", exact=True).fill(ON)
    drop(page, "bill.csv", "%PDF")
    expect(page.get_by_role("alert")).to_contain_text("bill.csv is a PDF")
    more = "".join(f"{mpan(number)},,100,A,,,01,yes{',' * 14}{MARKUP}\n" for number in range(40))
    drop(page, "sites.csv", EXAMPLE.read_text() + more)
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


def test_a_workbook_is_imported_and_then_held(page, tmp_path):
    page.goto("/#/data")
    expect(region(page, "Schedules held")).to_contain_text("Scottish Hydro")
    expect(button(page, "22, 2025/26: _L")).to_have_count(0)
    page.locator(".drop input").set_input_files(workbook().save(tmp_path / "charges.xlsx"))
    expect(page.get_by_role("heading", name="1 added")).to_be_visible()
    button(page, "22, 2025/26: _L").click()
    expect(region(page, "Schedule")).to_contain_text("LV Site Specific Band 2")
    assert fits_a_phone(page)


def test_the_rule_book_is_searched(page):
    page.goto("/#/rules")
    page.get_by_label("Search").fill("substation 2.20")
    expect(page.locator("[data-rule='tariff.lv-sub']")).to_be_visible()
    assert fits_a_phone(page)
    page.get_by_label("Show").select_option("parameters")
    expect(page.get_by_text("Nothing matches")).to_be_visible()
    page.get_by_label("Search").fill("231")
    expect(region(page, "Parameters")).to_contain_text("231 kVA")
    page.get_by_label("Show").select_option("statements")
    page.get_by_label("Search").fill("tariff.lv-sub")
    expect(region(page, "SHEPD 2025")).to_contain_text("2.20")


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


class TestWithAToken:
    @pytest.fixture
    def server(self, home, tmp_path):
        (tmp_path / "token").write_text(f"{TOKEN}\n")
        with served(home, "--token-file", tmp_path / "token") as server:
            yield server

    def test_the_page_asks_for_it_and_says_when_the_service_has_gone(self, page, server):
        page.goto("/#/trail")
        page.get_by_role("textbox").fill("wrong")
        page.keyboard.press("Enter")
        expect(page.get_by_role("alert")).to_have_text("That token was refused.")
        page.get_by_role("textbox").fill(TOKEN)
        page.keyboard.press("Enter")
        expect(page.get_by_text("Nothing is recorded yet")).to_be_visible()
        server.process.terminate()
        server.process.wait(60)
        button(page, "Search").click()
        expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
