"""`duos update`, `duos import URL` and `duos schedules coverage`, as a user meets them."""

import hashlib
import re
import shlex
import shutil
from datetime import date
from pathlib import Path

import pytest

import allocator
from allocator.engine.files import PackFiles
from allocator.reference.downloads.sources import schedule_remedy

ROOT = Path(__file__).parents[3]
TABLE = "2026/electricity/mdd/377/Market_Participant_377.csv"
OTHER = "2026/electricity/mdd/377/Standard_Settlement_Configuration_377.csv"
LONDON = "2026/electricity/duos/12/London 2026 v1.0.xlsx"


@pytest.fixture
def small(site, shared):
    """Two tables, beside files that must never be fetched."""
    site.files = {path: (shared / "published/mdd-377" / Path(path).name).read_bytes() for path in (TABLE, OTHER)}
    unwanted = ("electricity/mdd/99/Market_Participant_99.csv", "electricity/lafs/a.zip", "gas/dn/a.xlsx")
    site.files |= {f"2026/{path}": b"unwanted" for path in (*unwanted, "electricity/mdd/377/Clock_Interval_377.csv")}
    return site


@pytest.fixture
def london(shared):
    return next((shared / "published/workbooks/2026/12").iterdir()).read_bytes()


@pytest.fixture
def update(duos, site):
    return lambda *more: duos("update", "--source", site.url, "--format", "csv", *more)


def states(ran):
    return {Path(row["file"]).name: row["state"] for row in ran.rows}


def both(state):
    return {Path(path).name: state for path in (TABLE, OTHER)}


def nothing_held(home):
    return not (home / "reference").exists()


def test_from_an_empty_folder_to_a_priced_bill_of_2026_27(duos, site, shared, monkeypatch):
    published = shared / "published"
    for file in published.glob("workbooks/*/*/*"):
        year, distributor = file.parts[-3:-1]
        site.files[f"{year}/electricity/duos/{distributor}/{file.name}"] = file.read_bytes()
    for folder, place in (("mdd-377", "mdd/377"), ("tnuos", "tnuos")):
        site.files |= {
            f"2026/electricity/{place}/{each.name}": each.read_bytes() for each in published.glob(f"{folder}/*")
        }
    monkeypatch.chdir(ROOT)
    first, second = re.findall(
        r"^duos (.*(?:update|--on 2026-12-01).*?)(?: +#.*)?$", (ROOT / "README.md").read_text(), re.M
    )
    bill = [*shlex.split(second), "--format", "csv"]

    (before,) = duos(*bill).rows
    assert "NO_SCHEDULE" in before["findings"]
    assert "duos update --distributor 22 --year 2026" in before["message"]
    updated = duos(*shlex.split(first), "--source", site.url)
    assert updated.status == 0, updated.err
    assert len(site.asked("/duos/")) == 1

    (after,) = duos(*bill).rows
    assert (after["verdict"], after["registered_source"]) == ("wrong", "schedule")
    shown = duos("schedules", "show", "--distributor", "22", "--on", "2026-12-01", "--format", "csv").rows
    fixed = {row["tariff"]: float(row["fixed"] or 0) for row in shown}
    pence = fixed["LV Site Specific Band 2"] - fixed["LV Site Specific Band 4"]
    assert float(after["yearly_difference_gbp"]) == pytest.approx(pence * 3.65, abs=0.01)
    assert float(after["yearly_tnuos_gbp"]) < 0


@pytest.mark.parametrize("has_api", [True, False], ids=["listing with hashes", "index pages"])
def test_only_the_latest_tables_in_use_are_fetched_and_only_once(small, update, has_api):
    small.has_api = has_api
    first, second = update(), update()
    assert (first.status, states(first), states(second)) == (0, both("added"), both("unchanged"))
    assert sum(each.status == 200 for each in small.asked(".csv")) == 2
    assert not small.asked("lafs") + small.asked("gas")
    assert ("no published hash" in first.err, "0 files downloaded" in second.err) == (not has_api, True)


def test_deleted_data_is_imported_again_from_what_was_downloaded(small, update, home):
    update()
    shutil.rmtree(home / "reference")
    assert states(update()) == both("added")
    blob = next((home / "reference/blobs").iterdir())
    whole = blob.read_bytes()
    blob.write_bytes(b"damaged")
    update()
    assert (blob.read_bytes(), len(small.asked(".csv"))) == (whole, 2)


def test_a_new_release_takes_the_place_of_the_old(small, update, home):
    update()
    small.files[TABLE.replace("377", "378")] = small.files[TABLE]
    assert states(update()) == {"Market_Participant_378.csv": "supersedes"}
    assert (len(small.asked(".csv")), list(home.glob("downloads/*/*/Standard*"))) == (2, [])


def test_a_cut_download_goes_on_from_where_it_was(small, update, waits):
    small.faults[TABLE] = ["cut", "cut"]
    assert (states(update()), waits) == (both("added"), [1, 3])
    assert small.asked(TABLE)[1].headers["Range"] == f"bytes={len(small.files[TABLE]) // 2}-"


@pytest.mark.parametrize("has_api", [True, False])
def test_a_connection_that_keeps_failing_imports_nothing_and_loses_nothing(small, update, home, has_api):
    small.has_api, small.faults[OTHER] = has_api, ["cut"] * 4
    ran = update()
    assert (ran.status, "was cut" in ran.err, nothing_held(home)) == (2, True, True)
    assert states(update()) == both("added")
    assert sum(each.status == 200 for each in small.asked(TABLE)) == 1


def test_a_file_that_does_not_match_its_hash_stops_the_update(small, update, home):
    small.faults[OTHER] = [(200, {}, small.files[OTHER].replace(b"0393", b"0394"))] * 2
    ran = update()
    assert (ran.status, "does not match its published hash" in ran.err, nothing_held(home)) == (2, True, True)


@pytest.mark.parametrize(
    ("status", "headers", "wait"),
    [
        (429, {"Retry-After": 7}, 7),
        (429, {}, 60),
        (403, {"x-ratelimit-remaining": 0, "x-ratelimit-reset": 1_020}, 21),
        (503, {}, 1),
    ],
)
def test_a_short_rate_limit_is_waited_out(small, update, waits, status, headers, wait):
    small.faults["git/trees"] = [(status, headers)]
    assert (states(update()), waits) == (both("added"), [wait])


def test_a_long_rate_limit_says_when_to_come_back(small, update, waits):
    small.faults["git/trees"] = [(403, {"x-ratelimit-remaining": 0, "x-ratelimit-reset": 2_790})]
    ran = update()
    assert (ran.status, "Try again in 30 minutes" in ran.err, waits, len(small.log)) == (2, True, [], 1)


def test_a_truncated_listing_is_read_a_folder_at_a_time(small, update):
    small.most_entries = 6
    assert states(update()) == both("added")
    small.most_entries = 1
    assert "cut short" in update().err


def test_a_proxy_is_used_and_its_refusal_explained(small, start_site, update, duos, monkeypatch):
    proxy = start_site()
    proxy.files = small.files
    for name in ("http_proxy", "https_proxy"):
        monkeypatch.setenv(name, proxy.url.replace("//", "//me:secret@"))
    assert (states(update()), small.log) == (both("added"), [])
    assert proxy.log[0].headers["Proxy-Authorization"] == "Basic bWU6c2VjcmV0"
    proxy.faults["git/trees"] = [(407,)]
    for ran in (update(), duos("update", "--source", small.url.replace("http", "https"))):
        assert (ran.status, "proxy wants a login" in ran.err, "secret" in ran.err) == (2, True, False)


def test_the_packs_sources_with_a_large_file_and_the_portal(small, duos, pack_for, shared):
    content, residual = small.files[TABLE], (shared / "published/tnuos/tnuos_tdr-tariffs.csv").read_bytes()
    oid = hashlib.sha256(content).hexdigest()
    small.files[TABLE] = f"version https://git-lfs.github.com/spec/v1\noid sha256:{oid}\nsize {len(content)}\n".encode()
    small.large = {TABLE: content, "rates.csv": residual}
    command = ("update", "--rules", pack_for(small), "--format", "csv")

    ran = duos(*command)
    assert (ran.status, states(ran)) == (1, both("added") | {"NESO's transmission residual": "refused"})
    small.resource = {"url": f"{small.url}/large/rates.csv", "hash": "0" * 32}
    assert "does not match" in duos(*command).err
    small.resource["hash"] = hashlib.md5(residual).hexdigest()
    ran = duos(*command)
    assert (ran.status, states(ran), len(small.asked(TABLE))) == (0, both("unchanged") | {"rates.csv": "added"}, 2)

    small.faults["git/trees"] = [(200, {}, b"<html>Blocked</html>")]
    assert "did not answer with a listing" in duos(*command).err


def test_a_portfolio_narrows_the_update_and_hears_what_is_lacking(site, update, london, tmp_path):
    site.files = {LONDON: london, "2024/electricity/duos/12/a.xlsx": b"?", "2026/electricity/duos/14/a.xlsx": b"?"}
    (file := tmp_path / "a.csv").write_text("mpan,effective_from\n1200000000002,2025-06-01\n1199001002524,\n")
    ran = update(file)
    assert (ran.status, states(ran), site.asked("a.xlsx")) == (0, {Path(LONDON).name: "added"}, [])
    assert re.search(r"distributor 11\. .*2025/26.* https://www.nationalgrid", ran.err)


def test_a_local_copy_takes_revisions_last(duos, london, tmp_path):
    folder = tmp_path / "copy" / Path(LONDON).parent
    folder.mkdir(parents=True)
    (folder / "A revised.xlsx").write_bytes(london + b"\0")
    (folder / "B.xlsx").write_bytes(london)
    ran = duos("update", "--source", tmp_path / "copy", "--format", "csv")
    assert list(states(ran)) == ["B.xlsx", "A revised.xlsx"]


def test_a_source_that_is_no_collection_is_refused(duos, site, update, tmp_path):
    assert "has no workbook as" in update().err
    assert "is neither" in duos("update", "--source", tmp_path / "absent").err
    assert "not a charging year" in update("--year", "2012").err
    site.shutdown()
    site.server_close()
    assert "Cannot reach" in update().err


def test_import_takes_a_url_and_coverage_shows_it(duos, site, london, home, monkeypatch):
    monkeypatch.setattr("allocator.api.coverage.today", lambda: date(2026, 12, 1))
    site.files[LONDON] = london
    site.faults["get"] = [(200, {"Content-Disposition": 'attachment; filename="../../con.xlsx"'}, b"no workbook")]
    assert "_con.xlsx" in duos("import", f"{site.url}/get?id=1").err
    page = duos("import", f"{site.url}/2026/")
    assert (page.status, nothing_held(home)) == (2, True)
    site.faults["page"] = [(200, {}, b"<!DOCTYPE html><p>Our charges")]
    assert "is a web page" in duos("import", f"{site.url}/page").err
    site.faults["moved"] = [(302, {"Location": site.url.replace("http", "ftp")})]
    assert "not secure" in duos("import", f"{site.url}/moved").err

    assert states(duos("import", f"{site.url}/{LONDON}", "--format", "csv")) == {Path(LONDON).name: "added"}
    assert allocator.import_data(f"{site.url}/{LONDON}").files["state"].to_list() == ["unchanged"]
    assert [each.status for each in site.asked(LONDON)] == [200, 304]
    rows = {row["distributor"]: row for row in duos("schedules", "coverage", "--format", "csv").rows}
    assert [rows["12"][year] for year in ("2021/22", "2025/26", "2026/27")] == ["none", "update", "held"]
    assert (rows["17"]["2025/26"], rows["20"]["2025/26"]) == ("held", "11/14 update")


@pytest.mark.parametrize(
    ("distributor", "year", "command", "page"),
    [
        ("22", 2026, True, ""),
        ("22", 2030, True, "nationalgrid"),
        ("22", 2019, False, "nationalgrid"),
        ("36", 2026, False, "Vattenfall"),
    ],
)
def test_the_remedy_is_the_command_or_the_publishers_page(distributor, year, command, page):
    remedy = schedule_remedy(PackFiles.shipped(), distributor, date(year + 1, 3, 31))
    assert (f"duos update --distributor {distributor} --year {year}" in remedy) == command
    assert (page in remedy, "duos import" in remedy) == (True, bool(page))


def test_a_dnos_networks_in_other_areas_are_not_collected():
    remedies = [schedule_remedy(PackFiles.shipped(), "20", date(2026, 6, 1), group) for group in ("_H", "_C")]
    assert [("duos update" in each, "ssen.co.uk" in each) for each in remedies] == [(True, False), (False, True)]
