"""What is kept of the shipped pack between runs never stands for other rules."""

import sys

import pytest

from allocator.core.errors import PackError
from allocator.engine import compiled as keeping
from allocator.engine.compiled import compiled
from allocator.engine.examples import run_examples
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack, _shipped_job


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    monkeypatch.setattr(keeping, "_PLACE", (tmp_path / "kept", b"code"))
    return tmp_path / "kept"


def test_it_is_made_again_only_when_its_source_or_the_code_changes(folder, monkeypatch):
    assert [compiled("a/b", b"one", lambda made=made: made) for made in "xy"] == ["x", "x"]
    assert compiled("a/b", b"two", lambda: "y") == "y"
    monkeypatch.setattr(keeping, "_PLACE", (folder, b"later code"))
    assert compiled("a/b", b"two", lambda: "z") == "z"


def test_a_copy_with_any_byte_changed_or_cut_off_is_not_used(folder):
    compiled("a", b"", lambda: "old")
    whole = (folder / "a").read_bytes()
    for at in range(len(whole)):
        for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]):
            (folder / "a").write_bytes(damaged)
            assert compiled("a", b"", lambda: "new") == "new"


def test_nothing_is_kept_where_python_keeps_no_bytecode(folder, monkeypatch):
    folder.write_text("not a folder")
    assert compiled("a", b"", lambda: 1) == 1
    folder.unlink()
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    assert (compiled("a", b"", lambda: 2), folder.exists()) == (2, False)


def in_a_new_process(name):
    return _shipped_job.__wrapped__(name)


@pytest.mark.parametrize("name", Pack(PackFiles.shipped()).job_names)
def test_a_kept_job_decides_as_one_that_was_just_read(name, folder):
    read, kept = (in_a_new_process(name) for _ in range(2))

    def answers(job):
        trials = (trial for decision in job.decisions.values() for trial in run_examples(job, decision))
        return [(trial.example.place, str(trial.ruling), trial.faults) for trial in trials]

    assert (folder / f"{name}.job").exists()
    assert answers(kept) == answers(read) != []


def test_an_edited_pack_is_read_and_not_kept(folder):
    contents = dict(PackFiles.shipped().contents)
    in_a_new_process("allocation")
    before = (folder / "allocation.job").read_bytes()
    contents["parameters.yaml"] = contents["parameters.yaml"].replace(b"3571", b"3572")
    limit = Pack(PackFiles(contents)).job().parameters["no_mic_band_1_limit"]
    assert 3572 in [entry.value for entry in limit.values]
    assert (folder / "allocation.job").read_bytes() == before


def edited(name, old, new):
    contents = PackFiles.shipped().contents
    assert old in contents[name]
    return Pack(PackFiles({**contents, name: contents[name].replace(old, new)}))


def test_a_pack_shares_only_the_jobs_that_it_leaves_as_shipped():
    shipped, pack = Pack(PackFiles.shipped()), edited("parameters.yaml", b"3571", b"3572")
    assert (pack.job() is shipped.job(), pack.job("charges") is shipped.job("charges")) == (False, True)


def test_a_job_is_read_again_when_its_labels_change():
    pack = edited("tariffs.yaml", b"LV Site Specific", b"Low Voltage Site")
    assert pack.job().vocabulary["kind"].labels["lv"] == "Low Voltage Site"


def test_a_job_is_read_again_when_a_statement_that_it_cites_has_gone():
    contents = {name: data for name, data in PackFiles.shipped().contents.items() if not name.startswith("statements/")}
    with pytest.raises(PackError):
        Pack(PackFiles(contents)).job()
