import io
import time

import polars as pl
from python_calamine import CalamineWorkbook

from allocator.web.limits import Limits
from tests.portfolio.samples import mpan
from tests.reference.printed import workbook, zipped
from tests.web.serving import EXAMPLE, ON, finished, held_files, row, until


def upload(client, content, name="portfolio.csv", join=(), **fields):
    files = [("file", (name, content)), *(("join", ("more.csv", each)) for each in join)]
    return client.post("/api/portfolios", files=files, data={"on": ON, **fields})


def test_an_upload_is_one_recorded_run_with_results_and_reports(client, duos, home, workspace):
    job = finished(client, upload(client, EXAMPLE.read_bytes(), '../../=my "sites".csv'))
    address, totals = f"/api/portfolios/{job['id']}", job["outcome"]
    (run,) = workspace.trail.runs()
    assert (run.id, run.details["source"]) == (totals["run"], job["name"])
    assert job["name"].replace("_22", "_") == "_my _sites_.csv"

    printed = pl.read_csv(duos("check", EXAMPLE, "--on", ON, "--format", "csv").out.encode(), infer_schema=False)
    saved = client.get(f"{address}/download")
    assert saved.headers["Content-Disposition"] == 'attachment; filename="results.csv"'
    assert pl.read_csv(saved.content, infer_schema=False).drop("decision_id").equals(printed.drop("decision_id"))
    assert totals["statuses"] == dict(printed["status"].value_counts().iter_rows())

    def page(**query):
        return client.get(f"{address}/results", params=query).json()

    assert [each["mpan"] for each in page(order="file")["results"]] == printed["mpan"].to_list()
    verdicts = dict(printed["verdict"].value_counts().iter_rows())
    assert {name: totals["summary"][name] for name in verdicts} == verdicts
    assert {name: page(verdict=name)["total"] for name in verdicts} == verdicts
    assert totals["summary"]["to_supply"][0]["name"] == "llfc"
    errors = page(status="error")["results"]
    money = [abs(each["yearly_difference_gbp"] or each["yearly_review_gbp"] or 0) for each in errors]
    assert money == sorted(money, reverse=True)
    assert page(offset=2, limit=3) == {"total": printed.height, "results": errors[2:5]}
    assert all(page(finding=each["code"])["total"] == each["mpans"] for each in totals["findings"])
    assert [page(search=text)["total"] for text in ("17 9901 0079 195", "chli", "[")] == [1, 3, 0]

    sheet = CalamineWorkbook.from_filelike(
        io.BytesIO(client.get(f"{address}/download?format=xlsx&status=error").content)
    )
    assert len(sheet.get_sheet_by_index(0).to_python()) == len(errors) + 1
    assert totals["run"] in client.get(f"{address}/report").text
    assert CalamineWorkbook.from_filelike(io.BytesIO(client.get(f"{address}/report?format=xlsx").content)).sheet_names
    assert {name.rpartition(".")[2] for name in held_files(home)} == {"parquet", "json"}
    assert client.delete(address).status_code == 204
    assert (client.get(address).status_code, held_files(home)) == (404, [])


def test_a_kept_column_is_downloaded_as_text(client):
    job = finished(client, upload(client, f"mpan,position\n{mpan(1)},=1+1\n".encode(), keep="position"))
    address = f"/api/portfolios/{job['id']}"
    assert client.get(f"{address}/download").text.split()[-1].endswith(",'=1+1")
    assert client.get(f"{address}/results").json()["total"] == 1


def test_the_reading_options_and_a_joined_file_are_used(client):
    first = f"Ref;llfc;MC;voltage\n{mpan(1)};P82;C;LV\n".encode()
    second = f"Ref;MIC\n{mpan(1)};0,300\n".encode()
    job = finished(client, upload(client, first, join=[second], column=["mpan=Ref"], decimal=","))
    (result,) = client.get(f"/api/portfolios/{job['id']}/results").json()["results"]
    assert (result["band"], result["indicative_band"]) == (2, 1)


def test_a_file_that_cannot_be_used_says_why_and_leaves_nothing(client, home, workspace):
    job = finished(client, upload(client, b"%PDF-1.7", "bill.pdf"))
    assert job["error"].startswith("bill.pdf is a PDF")
    assert client.get(f"/api/portfolios/{job['id']}/results").status_code == 409
    for field, value in {"column": "x", "on": "soon", "encoding": "x", "rules": "mine", "sheet": ["a", "b"]}.items():
        assert upload(client, b"mpan", **{field: value}).json()["errors"][0]["field"] == field
    assert (held_files(home), workspace.trail.head().runs) == ([], 0)


def test_a_file_with_no_rows_has_no_results(client):
    job = finished(client, upload(client, b"mpan,llfc\n"))
    assert "no rows" in job["outcome"]["warnings"][0]
    assert client.get(f"/api/portfolios/{job['id']}/results").json() == {"total": 0, "results": []}


def test_a_full_queue_refuses_and_a_stopped_upload_frees_its_place(start, home, workspace):
    client = start(limits=Limits(uploads_at_once=1))
    id = upload(client, EXAMPLE.read_bytes()).json()["id"]
    assert upload(client, b"mpan").status_code == 429
    assert client.delete(f"/api/portfolios/{id}").status_code == 204
    assert (held_files(home), workspace.trail.head().runs) == ([], 0)
    assert upload(client, b"mpan").status_code == 202


def test_old_uploads_are_forgotten(start):
    client = start(limits=Limits(upload_kept_seconds=0))
    old = finished(client, upload(client, b"%PDF"))
    time.sleep(0.01)
    upload(client, b"%PDF")
    assert client.get(f"/api/portfolios/{old['id']}").status_code == 404


def test_an_import_is_seen_whole_or_not_at_all(client, home):
    books = {f"{year}/charges.xlsx": workbook(year=year).content() for year in (2023, 2024, 2025)}
    started = client.post("/api/imports", files=[("files", ("all.zip", zipped(books))), ("files", ("x.xlsx", b"PK"))])
    seen = set()

    def held():
        seen.add(sum(each["distributor"] == "22" for each in client.get("/api/schedules").json()["schedules"]))
        return 3 in seen

    until(held)
    assert seen == {0, 3}
    files = finished(client, started)["outcome"]["files"]
    assert sorted((each["file"].split(".")[0], each["state"]) for each in files) == [("all", "added")] * 3 + [
        ("x", "refused")
    ]
    answer = client.post("/api/check", json={"on": ON, "rows": [row(mpan=mpan(1, 22), llfc=None)]}).json()
    assert answer["results"][0]["llfc_status"] != "no_data"
    until(lambda: not held_files(home))


def test_an_import_of_nothing_usable_names_the_file_and_no_folder(client, home):
    job = finished(client, client.post("/api/imports", files=[("files", ("x.xlsx", b"PK"))]))
    assert "\nx.xlsx: " in job["error"]
    assert str(home) not in job["error"]
