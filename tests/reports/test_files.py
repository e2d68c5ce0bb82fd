import csv
import re
import shutil
from decimal import Decimal
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest

import allocator
from allocator.reports import wording
from allocator.reports.compliance import sheets
from tests.allocation.made_up import mpan
from tests.reports.reporting import BILLED_AS_HV, EXAMPLE, ON, ON_DEFAULT, RIGHT, WRONG_BAND, Page, portfolio

AWKWARD = ["=1+1", "@SUM(A1)", "-2+3", "{=1}", "<script>x</script>", '"><b>', "<r>&</r>", "{{ 7 * 7 }}", "mailto:a"]


def test_users_text_stays_text_in_the_page_and_the_workbook(reported, tmp_path):
    rows = [*(WRONG_BAND | {"supplier": text} for text in AWKWARD), *({"mpan": text} for text in AWKWARD)]
    reported(rows)
    made = reported([*rows, ON_DEFAULT | {"supplier": "a\u202eb"}], title=AWKWARD[4], compare="last")
    assert "script" not in made.page.tags
    assert all(text in made.page.text for text in [*AWKWARD, r"a\u202eb"])
    assert all(link.startswith(("#", "data:")) for link in made.page.links)
    for column in ("MPAN", "Supplier"):
        assert set(AWKWARD) <= {row[column] for row in made.sheets["Actions"]}
    assert made.sheets["Actions"][0]["Correct minus paid, a year"] == -236.23
    with ZipFile(tmp_path / "r.xlsx") as book:
        parts = {name: ElementTree.fromstring(book.read(name)) for name in book.namelist()}
    assert not [name for name, part in parts.items() if "worksheets/" in name and part.find(".//{*}f") is not None]
    drawn = [part for name, part in parts.items() if "charts/chart" in name]
    assert len(drawn) == 4
    assert all(part.find(".//{*}numCache/{*}pt") is not None for part in drawn)


def test_and_in_csv_where_a_negative_amount_stays_a_number(duos, tmp_path):
    source = portfolio(tmp_path / "p.csv", [WRONG_BAND | {"supplier": "=1+1"}, {"mpan": "-2+3"}])
    assert duos("report", source, "--on", ON, "--out", tmp_path / "a.csv").status == 1
    first, second = csv.DictReader((tmp_path / "a.csv").read_text(encoding="utf-8").splitlines())
    assert (first["supplier"], first["yearly_difference_gbp"], second["mpan"]) == ("'=1+1", "-236.23", "'-2+3")


@pytest.mark.parametrize(("wrong", "heights", "said"), [(4, [4], None), (6, [4, 2], "runs on"), (9, [4, 4], "stops")])
def test_the_workbook_says_where_it_split_or_stopped(reported, monkeypatch, wrong, heights, said):
    monkeypatch.setattr(sheets, "SHEET_ROWS", 5)
    made = reported([WRONG_BAND] * wrong)
    parts = [rows for name, rows in made.sheets.items() if name.startswith("Actions")]
    assert list(map(len, parts)) == heights
    assert [row["MPAN"] for rows in parts for row in rows] == [mpan(17, at + 1) for at in range(sum(heights))]
    assert [(said in note, note in made.front) for note in made.warnings] == ([(True, True)] if said else [])
    assert made.summary.wrong == wrong


def test_the_page_does_not_grow_with_the_portfolio(tmp_path):
    sizes = []
    for count in (300, 6000):
        rows = [(ON_DEFAULT if at % 2 else BILLED_AS_HV) | {"supplier": f"S{at}"} for at in range(count)]
        allocator.report(portfolio(tmp_path / "p.csv", rows), tmp_path / "r.html", on=ON)
        sizes.append((tmp_path / "r.html").stat().st_size)
    assert sizes[1] < 1.05 * sizes[0]
    assert "These are the first 50 of 6,000" in Page(tmp_path / "r.html").text


def test_a_report_names_its_rules_data_and_audit_head(duos, reported):
    made, workspace = reported([WRONG_BAND]), allocator.Workspace()
    head = workspace.trail.head().hash
    for text in (made.page.text, made.front):
        assert head in text
        assert workspace.pack.files.digest in text
    assert "Use of System Charging Statement, April 2025" in made.sheets["Schedules used"][0]["Source"]
    assert duos("audit", "verify", "--head", head).status == 0
    assert duos("audit", "replay", made.sheets["Actions"][0]["Decision id"]).status == 0


def test_an_unrecorded_report_says_so(duos, tmp_path):
    ran = duos("report", portfolio(tmp_path / "p.csv", [RIGHT]), "--on", ON, "--out", tmp_path / "r.html", "--no-audit")
    assert (ran.status, ran.out) == (0, "")
    assert "not recorded in the audit trail" in Page(tmp_path / "r.html").text


@pytest.mark.parametrize(
    ("out", "complaint"), [("r.pdf", "print the page"), ("none/r.html", "no folder"), ("p.csv", "also an input")]
)
def test_a_file_that_cannot_be_written_stops_the_whole_run(duos, tmp_path, out, complaint):
    ran = duos("report", portfolio(tmp_path / "p.csv", [RIGHT]), "--out", tmp_path / "r.xlsx", "--out", tmp_path / out)
    assert ran.status == 2
    assert complaint in ran.err
    assert [path.name for path in tmp_path.iterdir()] == ["p.csv"]


def test_the_page_fits_a_desktop_a_phone_and_a4(reported, tmp_path):
    from playwright.sync_api import sync_playwright

    reported([WRONG_BAND | {"supplier": "W" * 300}, {"mpan": "9" * 300}])
    (tmp_path / "r.html").rename(tmp_path / "long.html")
    reported(EXAMPLE, compare="last")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        asked = []
        page.on("request", lambda request: asked.append(request.url))
        for name in ("r.html", "long.html"):
            page.goto((tmp_path / name).as_uri())
            for media, width in (("screen", 1280), ("screen", 360), ("print", 688)):
                page.emulate_media(media=media)
                page.set_viewport_size({"width": width, "height": 900})
                assert page.evaluate("document.documentElement.scrollWidth") <= width, (name, media, width)
    assert all(re.search(r"\.html$|^data:", url) for url in asked)


def test_wording():
    assert wording.pounds(Decimal("-1234.5")) == "-£1,234.50"
    assert wording.pounds(Decimal("1234.5"), whole=True) == "£1,235"
    shares = [wording.share(part, 100_000) for part in (0, 1, 12_500, 99_999, 100_000)]
    assert shares == ["0%", "under 0.1%", "12.5%", "over 99.9%", "100%"]
