"""Files that are kept for several jobs: their previews, what the user says of each, and what is remembered."""

import io
import os

import pytest
import xlsxwriter

from allocator.api.charges import compute_charges
from allocator.api.chosen_files import ChosenFile
from allocator.web.uploads.kept import Kept
from tests.portfolio.samples import mpan
from tests.web.serving import EXAMPLE, ON, kept_check, kept_file

CHARGES = EXAMPLE.parent / "charges"
ALL = ("portfolio", "consumption", "capacities", "invoice", "aggregated")


def again(client, found, remember=False, **said):
    response = client.post("/api/files/preview", json={"file": found["file"] | said, "remember": remember})
    assert response.status_code == 200, response.text
    return response.json()


def read_as(found, what="columns"):
    return {each["written"]: each["read_as"] for each in found[what]}


def test_a_file_that_cannot_be_read_yet_shows_its_rows_and_is_put_right_and_remembered(client, workspace):
    content = f"Ref,Size,voltage,Site name\n{mpan(1)},120,high,=Bakery\n"
    found = kept_file(client, content, "../sites.csv")
    assert "has no mpan column" in found["problem"]
    assert (found["file"]["name"], found["rows"]) == ("sites.csv", [[mpan(1), "120", "high", "=Bakery"]])
    assert read_as(found) == {"Ref": None, "Size": None, "voltage": "voltage", "Site name": None}

    columns = {"Ref": "mpan", "Size": "mic_kva", "voltage": "ignore", "Site name": "keep"}
    mapped = again(client, found, columns=columns, decimal=",")
    assert (mapped["problem"], list(read_as(mapped).values())) == (None, ["mpan", "mic_kva", None, None])
    assert not kept_file(client, content)["remembered"]
    again(client, mapped, remember=True)
    later = kept_file(client, content.replace("Ref", "REF"))
    assert (later["remembered"], later["problem"], later["file"]["decimal"]) == (True, None, ",")
    assert later["file"]["columns"] == {header.replace("Ref", "REF"): each for header, each in columns.items()}
    again(client, later, remember=True, columns={}, decimal=None)
    assert not kept_file(client, content)["remembered"]
    assert workspace.trail.head().runs == 0


def test_of_two_columns_that_stand_for_one_thing_the_user_chooses(client):
    found = kept_file(client, f"mpan,MIC,Agreed capacity\n{mpan(1)},1,2\n")
    assert ("both stand for" in found["problem"], list(read_as(found).values())) == (True, ["mpan", None, None])
    assert read_as(again(client, found, columns={"MIC": "mic_kva"}))["MIC"] == "mic_kva"
    twice = again(client, found, columns={"MIC": "mic_kva", "Agreed capacity": "mic_kva"})
    assert "cannot both" in twice["problem"]
    assert "cannot be read as" in again(client, found, columns={"MIC": "amount_gbp"})["problem"]


@pytest.mark.parametrize(
    ("name", "kind"),
    [("portfolio", "portfolio"), ("half-hours", "consumption"), ("invoice", "invoice"), ("aggregated", "aggregated")],
)
def test_a_files_kind_is_told_from_its_headers(client, name, kind):
    found = kept_file(client, (CHARGES / f"{name}.csv").read_bytes(), kinds=ALL)
    assert (found["file"]["kind"], found["problem"]) == (kind, None)
    assert found["rows"]


def test_an_invoices_unknown_charge_can_be_named(client):
    rows = f"mpan,month,charge,amount\n{mpan(1)},2025-06,Standing charge,4\n{mpan(1)},2025-06,Wires,5\n"
    found = kept_file(client, rows, kinds=["invoice"])
    assert (read_as(found, "charges"), "'Wires'" in found["problem"]) == (
        {"Standing charge": "fixed", "Wires": None},
        True,
    )
    assert again(client, found, charges={"Wires": "capacity"})["found"][-1]["notes"] == ["2 lines, adding up to £9.00"]


def test_what_is_said_of_one_file_acts_on_no_other(client, workspace):
    book = io.BytesIO()
    with xlsxwriter.Workbook(book) as sheets:
        for name, kva in (("Old", "1.000"), ("New", "0,300")):
            sheet = sheets.add_worksheet(name)
            sheet.write_row(0, 0, ["Ref", "MIC"])
            sheet.write_row(1, 0, [mpan(1), kva])
    joined = kept_file(client, book.getvalue(), "more.xlsx")
    assert joined["sheets"] == ["Old", "New"]
    said = {"kind": "join", "sheet": "New", "decimal": ",", "columns": {"Ref": "mpan"}}
    first = kept_file(client, f'mpan,Ref,llfc,MC,voltage,annual_kwh\n{mpan(1)},x,P82,C,LV,"1,200.5"\n')
    address = kept_check(client, joined["file"] | said, first["file"])
    (result,) = client.get(f"{address}/results").json()["results"]
    assert (result["band"], result["indicative_band"], result["status"]) == (2, 1, "review")


def test_each_meter_file_has_its_own_mpan_and_unit_in_a_bill(client, workspace):
    sites = "mpan,llfc,measurement_class,voltage,mic_kva\n" + "".join(f"{mpan(n)},P82,C,LV,120\n" for n in (1, 2))
    files = [kept_file(client, sites)["file"]]
    for number, unit in ((1, "kWh"), (2, "MWh")):
        found = kept_file(client, "start_utc,value\n2025-06-01T02:00Z,3\n", f"{number}.csv", ["consumption"])
        assert "no mpan column" in found["problem"]
        files.append(found["file"] | {"mpan": mpan(number), "unit": unit})
    inputs = Kept(workspace).inputs([ChosenFile(**each) for each in files])
    bill = compute_charges(inputs.portfolio, inputs.consumption, ON, ON, options=inputs.options, workspace=workspace)
    assert dict(bill.lines.filter(component="green").select("mpan", "quantity").rows()) == {mpan(1): 3, mpan(2): 3000}


def test_a_large_file_is_looked_at_in_a_worker(client, monkeypatch):
    monkeypatch.setattr("allocator.web.routes.files._SMALL_BYTES", 10)
    found = kept_file(client, EXAMPLE.read_bytes())
    assert (len(found["rows"]), found["found"], read_as(found)["llfc"]) == (5, [], "llfc")


def test_a_job_is_refused_files_that_make_no_sense_together(client):
    one, two = (kept_file(client, EXAMPLE.read_bytes())["file"] for _ in range(2))
    refusals = {
        "Say which of the files is the portfolio": [one | {"kind": "join"}],
        "Two of the files are called": [one, two],
        "A check takes a portfolio": [one | {"kind": "invoice"}],
        "portfolio.csv is no longer held": [one | {"id": "../../audit"}],
    }
    for words, files in refusals.items():
        assert words in client.post("/api/portfolios/kept", json={"files": files}).json()["detail"]


def test_only_files_that_no_check_needs_are_deleted(client, workspace):
    used, unused, old = (kept_file(client, f"mpan\n{mpan(1)}\n")["file"] for _ in range(3))
    address, kept = kept_check(client, used), Kept(workspace)
    assert [client.delete(f"/api/files/{each['id']}").status_code for each in (used, unused, unused)] == [409, 204, 404]
    folders = [kept.path(each["id"]).parent for each in (used, old)]
    for folder in folders:
        os.utime(folder, (0, 0))
    kept.sweep()
    assert [folder.exists() for folder in folders] == [True, False]
    assert client.delete(address).status_code == client.delete(f"/api/files/{used['id']}").status_code == 204
    assert not [path for path in (workspace.home / "workbench").rglob("*") if path.is_file()]
