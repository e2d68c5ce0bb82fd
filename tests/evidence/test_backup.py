"""Backing up the data folder, and what the commands say once something is lost."""

import shutil

import pytest

from tests.evidence.portfolios import BAND_TWO, EXAMPLE, alter_database, checked, document, run_of
from tests.evidence.sample_home import dispute_files
from tests.reference.printed import workbook


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and path.parent.name != "audit")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def test_a_backup_is_a_whole_data_folder(duos, home, tmp_path):
    copy = tmp_path / "backups/monday"
    assert duos("import", workbook().save(tmp_path / "made-up.xlsx")).status == 0
    assert duos("inspect", EXAMPLE, "--save", "ours").status == 0
    assert duos("cases", "save", dispute_files(tmp_path)[1]).status == 0
    (home / "llfc-policy.csv").write_text("kept")
    (home / "uploads/in-hand").mkdir(parents=True)
    (home / "uploads/in-hand/portfolio.csv").touch()
    (home / "readings/loop").symlink_to(home)
    found = document(duos, "backup", copy)
    assert found["head"] == document(duos, "verify")["head"] == document(duos, "verify", "--home", copy)["head"]
    expected = {name: held for name, held in files_in(home).items() if not name.endswith(("lock", "portfolio.csv"))}
    assert (files_in(copy), list(copy.parent.iterdir())) == (expected, [copy])
    assert {name.partition("/")[0] for name in expected} == {"llfc-policy.csv", "readings", "reference"}
    assert [path for path in (copy, *copy.rglob("*")) if path.stat().st_mode & 0o077] == []
    shutil.rmtree(home)
    assert "C-0001" in duos("cases", "list", "--home", copy).out


def test_a_copy_of_damaged_data_is_kept_and_fails(duos, home, tmp_path):
    duos("import", workbook().save(tmp_path / "made-up.xlsx"))
    checked(duos)
    next(home.glob("reference/blobs/*")).write_bytes(b"changed")
    alter_database(home, "DELETE FROM runs")
    ran = duos("audit", "backup", tmp_path / "copy")
    assert (ran.status, "is missing." in ran.out, "missing or damaged" in ran.out) == (1, True, True)
    assert duos("audit", "verify", "--home", tmp_path / "copy").status == 1


@pytest.mark.parametrize(
    ("target", "said"), [("home/inner", "inside the data folder"), (".", "it exists"), ("new", "nothing")]
)
def test_where_a_backup_is_refused(duos, home, tmp_path, target, said):
    home.mkdir()
    ran = duos("audit", "backup", tmp_path / target)
    assert (ran.status, said in ran.err, list(tmp_path.rglob("*"))) == (2, True, [home])


def test_a_folder_with_no_trail_does_not_pass(duos, home, tmp_path):
    for arguments in (["verify"], ["resume"], ["backup", tmp_path / "copy"]):
        ran = duos("audit", *arguments)
        assert (ran.status, "There is no data folder" in ran.err, home.exists()) == (2, True, False)
    home.mkdir()
    ran = duos("audit", "verify")
    assert (ran.status, "Nothing is recorded" in ran.err) == (2, True)


def test_a_loss_stops_the_work_and_is_named_ever_after(duos, home, tmp_path):
    checked(duos)
    document(duos, "backup", tmp_path / "older")
    lost = run_of(checked(duos))
    for path in home.glob("audit/trail.sqlite*"):
        path.unlink()
    shutil.copy(tmp_path / "older/audit/trail.sqlite", home / "audit")
    assert [each["run"] for each in document(duos, "verify", status=1)["problems"]] == [lost]
    for arguments in (["check", EXAMPLE], ["audit", "list"], ["cases", "list"], ["audit", "show", f"{lost}-1"]):
        ran = duos(*arguments)
        assert (ran.status, ran.out, "duos audit resume" in ran.err) == (2, "", True)
    assert "It had lost 1 run" in duos("audit", "resume").out
    assert "No run is missing" in duos("audit", "resume").out
    ran = duos("audit", "verify")
    assert (ran.status, lost in ran.out, "Intact" in ran.out) == (0, True, False)
    for arguments in (["list"], ["export", BAND_TWO, "--out", tmp_path / "e.zip"]):
        assert "What was lost is not here" in duos("audit", *arguments).err
