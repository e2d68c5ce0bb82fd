"""A kept check: its filter, totals, reports, comparisons and bands."""

import io
import re

import polars as pl
import pytest
from fastapi.testclient import TestClient
from python_calamine import CalamineWorkbook

import allocator
from allocator.api.importing import import_data
from allocator.web.server import create_app
from tests.portfolio.samples import mpan
from tests.reference.printed import workbook
from tests.web.serving import EXAMPLE, ON, finished, kept_check, kept_file

HEADER = "mpan,effective_from,llfc,measurement_class,voltage,mic_kva,supplier\n"
MPANS = re.compile(r"(?<![0-9a-f])[12][0-9]{12}(?![0-9a-f])")


@pytest.fixture(scope="module")
def running(with_shared_workers):
    return lambda home: TestClient(with_shared_workers(create_app(allocator.Workspace(home))), "http://localhost")


@pytest.fixture(scope="module")
def checked(tmp_path_factory, running):
    """The example portfolio with a site of another distributor, checked by a service that has since been restarted."""
    home = tmp_path_factory.mktemp("home")
    with running(home) as client:
        content = EXAMPLE.read_text() + f"{mpan(1, 22)},,L02,C{',' * 18}brvo\n17 9901 0079 196{',' * 21}BRVO2\n"
        address = kept_check(client, kept_file(client, content)["file"])
    with running(home) as client:
        yield client, address


def cells(workbook):
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook))
    return " ".join(str(book.get_sheet_by_name(name).to_python()) for name in book.sheet_names)


def results(client, address, **wanted):
    return client.get(f"{address}/results", params=wanted | {"limit": 500}).json()["results"]


def test_a_check_is_listed_and_reopened_after_a_restart(checked):
    client, address = checked
    (listed,) = client.get("/api/portfolios/kept").json()
    assert client.get(f"/api/portfolios/kept/{listed['id']}").json() == listed
    assert (listed["name"], listed["outcome"]["mpans"]) == ("portfolio.csv", 30)
    assert (client.get(address).json()["state"], client.get(address).json()["outcome"]) == ("done", listed["outcome"])


@pytest.mark.parametrize(
    "wanted",
    [
        {},
        {"supplier": "brvo"},
        {"distributor": "22"},
        {"verdict": "wrong", "supplier": "ALFA"},
        {"finding": "TARIFF_WRONG"},
    ],
)
def test_the_totals_are_those_of_the_results_that_pass(checked, wanted):
    client, address = checked
    tests = {
        "supplier": lambda row, value: row["supplier"] == value.upper(),
        "finding": lambda row, value: value in (row["findings"] or "").split(),
    }
    every = results(client, address)
    rows = [r for r in every if all(tests[k](r, v) if k in tests else r[k] == v for k, v in wanted.items())]
    totals = client.get(f"{address}/totals", params=wanted).json()
    assert rows
    assert (results(client, address, **wanted), totals["mpans"]) == (rows, len(rows))
    for verdict in ("wrong", "review", "right", "unchecked"):
        assert totals["summary"][verdict] == sum(row["verdict"] == verdict for row in rows)
    amounts = [row["yearly_difference_gbp"] or 0 for row in rows if row["verdict"] == "wrong"]
    assert totals["costs"][0]["overcharged_gbp"] == pytest.approx(-sum(each for each in amounts if each < 0))
    assert {each["id"] for each in totals["suppliers"]} == {row["supplier"] for row in rows} - {None}


@pytest.mark.parametrize(
    "typed", ["1799011187858", "17 9901 1187 858", "S 00 845 P91 17 9901 1187 858", "00845p911799011187858", "1187-858"]
)
def test_any_form_of_an_mpan_finds_it(checked, typed):
    assert [row["mpan"] for row in results(*checked, search=typed)] == ["1799011187858"]


def test_a_rejected_mpan_is_found_as_it_was_typed(checked):
    assert [row["findings"] for row in results(*checked, search="17 9901 0079 196")] == ["MPAN_INVALID"]


@pytest.mark.parametrize(("wanted", "format"), [({"supplier": "BRVO"}, "xlsx"), ({"search": "1799011187858"}, "html")])
def test_a_report_holds_nothing_that_the_filter_leaves_out(checked, wanted, format):
    client, address = checked
    response = client.get(f"{address}/report", params=wanted | {"format": format, "from": "2025-04-01"})
    text = cells(response.content) if format == "xlsx" else response.text
    own = results(client, address, **wanted)
    assert [row["mpan"] for row in own if row["status"] != "ok" and row["mpan"] not in text] == []
    assert set(MPANS.findall(text)) <= {row["mpan"] for row in own}
    others = {row["supplier"] for row in results(client, address)} - {row["supplier"] for row in own}
    assert [name for name in (*others, "portfolio.csv") if name in text] == []
    assert "1 April 2025 to 1 June 2025" in text


def test_a_report_is_the_command_lines(checked, tmp_path):
    client, address = checked
    page = client.get(f"{address}/report", params={"supplier": "ALFA", "title": "For <Alfa>"}).text
    workspace = allocator.Workspace(tmp_path, record=False)
    allocator.report(EXAMPLE, tmp_path / "r.html", on=ON, supplier="ALFA", title="For <Alfa>", workspace=workspace)
    amounts = re.compile(r"£[0-9,.]+")
    assert amounts.findall(page) == amounts.findall((tmp_path / "r.html").read_text("utf-8")) != []
    assert "For &lt;Alfa&gt;" in page


def test_a_period_cannot_begin_after_the_day_checked(checked):
    client, address = checked
    assert client.get(f"{address}/report?from=2025-07-01").json()["errors"][0]["field"] == "from"


def test_a_check_is_compared_with_an_earlier_run_under_the_filter(client):
    def check(*rows):
        lines = (f"{mpan(number)},,{llfc},C,LV,120,{supplier}\n" for number, llfc, supplier in rows)
        return kept_check(client, kept_file(client, HEADER + "".join(lines))["file"])

    check((1, "P91", "A"), (2, "P91", "A"), (3, "P82", "B"), (4, "P91", "B"))
    address = check((1, "P82", "A"), (2, "P91", "A"), (3, "P91", "B"))
    (earlier,) = client.get(f"{address}/earlier").json()

    def changes(**wanted):
        found = client.get(f"{address}/changes", params={"compare": earlier["run"], **wanted}).json()
        return {each["mpan"]: each["change"] for each in found["changes"]}

    assert changes() == {mpan(1): "fixed", mpan(2): "still open", mpan(3): "new", mpan(4): "gone"}
    assert changes(supplier="B") == {mpan(3): "new", mpan(4): "gone"}
    assert changes(verdict="wrong") == {mpan(2): "still open", mpan(3): "new"}
    assert changes(change="fixed") == {mpan(1): "fixed"}
    report = client.get(f"{address}/report", params={"compare": earlier["run"], "supplier": "A"}).text
    assert set(MPANS.findall(report)) == {mpan(1), mpan(2)}


def test_bands_are_the_command_lines_with_each_sites_history_and_follow_the_filter(client, duos, workspace):
    rows = [(1, "2019-01-01", 200, "A"), (1, "2022-01-01", 100, "A"), (2, "2019-01-01", 200, "B")]
    content = HEADER + "".join(f"{mpan(n)},{since},P83,C,LV,{kva},{supplier}\n" for n, since, kva, supplier in rows)
    address = kept_check(client, kept_file(client, content)["file"])
    assert client.get(f"{address}/bands").status_code == 409
    assert finished(client, client.post(f"{address}/bands", json={"window_to": "2023-12-31"}), "bands")["error"] is None
    runs = workspace.trail.head().runs

    found = client.get(f"{address}/bands", params={"show": "moves"}).json()
    (site,) = found["sites"]
    assert (found["round_began"], found["counts"]["banded"]) == ("2026-04-01", 2)
    assert (site["mpan"], site["move"], site["band_before"], site["band_after"]) == (mpan(1), "down", 3, 2)
    before, after = site["rounds"]
    assert (before["limits"], after["began"], after["basis_low"]) == ([80, 150, 231], "2026-04-01", 100)
    assert [each["figure"] for each in after["history"]] == [100] * 24
    assert [each["mpan"] for each in client.get(f"{address}/bands?supplier=B").json()["sites"]] == [mpan(2)]
    saved = pl.read_csv(client.get(f"{address}/bands/download?supplier=A").content, infer_schema=False)
    assert workspace.trail.head().runs == runs

    path = workspace.home.parent / "sites.csv"
    path.write_text(content, "utf-8")
    printed = duos("bands", path, "--on", ON, "--window-to", "2023-12-31", "--format", "csv").out
    ids = ("decision_id", "other_decision_id")
    assert saved.drop(ids).equals(pl.read_csv(printed.encode(), infer_schema=False).drop(ids).head(1))


def test_bands_list_a_row_that_has_an_error_and_no_figure(client):
    address = kept_check(client, kept_file(client, HEADER + "1.7E+12,,P83,C,LV,200,A\n")["file"])
    assert finished(client, client.post(f"{address}/bands", json={}), "bands")["error"] is None
    (site,) = client.get(f"{address}/bands").json()["sites"]
    assert (site["mpan"], site["status"], site["figure_from"]) == ("1.7E+12", "error", None)


def test_bands_and_a_period_are_priced_with_other_years_than_the_checks(client, workspace, tmp_path):
    for year in (2024, 2025, 2026):
        import_data(workbook(year=year).save(tmp_path / f"{year}.xlsx"), workspace=workspace)
    # The first is billed as HV, and the second moves from Band 2 to Band 1 with the limits of 2026.
    rows = f"{mpan(501, 22)},2019-01-01,120,C,LV,120,A\n{mpan(502, 22)},2019-01-01,111,C,LV,85,A\n"
    address = kept_check(client, kept_file(client, HEADER + rows)["file"])
    assert finished(client, client.post(f"{address}/bands", json={}), "bands")["error"] is None
    (site,) = client.get(f"{address}/bands", params={"show": "moves"}).json()["sites"]
    assert site["yearly_move_gbp"] is not None

    page = client.get(f"{address}/report", params={"from": "2025-01-01"}).text
    (tmp_path / "sites.csv").write_text(HEADER + rows, "utf-8")
    allocator.report(tmp_path / "sites.csv", tmp_path / "r.html", first="2025-01-01", on=ON, workspace=workspace)
    amounts = re.compile(r"£[0-9,.]+")
    assert amounts.findall(page) == amounts.findall((tmp_path / "r.html").read_text("utf-8")) != []
