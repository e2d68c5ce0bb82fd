"""A trail that an earlier release wrote must open whole. Never write these fixtures again; add one for a new format."""

import hashlib
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from audit import DamagedError, Once, Trail
from tests.audit.samples import FIRST_KEY, PACK, expected, record_run

HEAD = "966826971db0a457f6671f49e5bc84f71651326514b2f030189df4a0be3a0f39"


@pytest.fixture
def trail(tmp_path):
    return Trail(shutil.copytree(Path(__file__).parent / "fixtures" / "format-1", tmp_path / "audit"))


def test_format_1_opens_whole(trail):
    assert trail.verify(HEAD).ok
    assert [record.decisions for record in trail.runs()] == [600, 210, 3]
    for record, found in zip(trail.runs(), trail.find(FIRST_KEY), strict=True):
        size = record.decisions
        assert [decision for _, decision in trail.decisions(record.id)] == [expected(size, n) for n in range(size)]
        assert found.id == f"{record.id}-{size}"
        assert trail.attachment(trail.attachments(record)["rules/pack.yaml"]) == PACK
        assert trail.earlier(Once(f"order-{size}", "request")) == record


def test_format_1_can_be_added_to(trail):
    assert record_run(trail, 1).previous == HEAD
    assert trail.verify(HEAD).ok


def test_the_chain_can_be_checked_as_the_manual_says_without_this_package(trail):
    head = "0" * 64
    with closing(sqlite3.connect(trail.folder / "trail.sqlite")) as connection:
        for (text,) in connection.execute("SELECT record FROM runs ORDER BY seq"):
            assert json.loads(text)["previous"] == head
            head = hashlib.sha256(text.encode()).hexdigest()
    assert head == HEAD


KILLED_HEAD = "a8929302ac40d67f9908ebe737f983dff58763b6b7af6402006d052fb3244427"


@pytest.fixture
def killed(tmp_path):
    """As the first release left it when it was killed, with two of its three runs only in the log."""
    return Trail(shutil.copytree(Path(__file__).parent / "fixtures" / "format-1-killed", tmp_path / "audit"))


@pytest.mark.parametrize("read_first", [False, True])
def test_format_1_opens_whole_after_a_kill_and_gains_receipts_for_all_its_runs(killed, read_first):
    if read_first:
        assert (killed.verify(KILLED_HEAD).ok, [run.decisions for run in killed.runs()]) == (True, [4, 3, 2])
        assert not (killed.folder / "receipts").exists()
    assert record_run(killed, 1).previous == KILLED_HEAD
    ids = {run.id for run in killed.runs()}
    assert (killed.verify(KILLED_HEAD).ok, len(ids)) == (True, 4)
    killed.close()
    (killed.folder / "trail.sqlite").unlink()
    assert {problem.run_id for problem in killed.verify().problems} == ids


def test_an_emptied_format_1_database_is_not_taken_for_a_new_one_and_its_log_is_left(killed):
    log = (killed.folder / "trail.sqlite-wal").read_bytes()
    (killed.folder / "trail.sqlite").write_bytes(b"")
    assert "emptied" in killed.verify().problems[0].message
    with pytest.raises(DamagedError, match="emptied"):
        record_run(killed, 1)
    assert (killed.folder / "trail.sqlite-wal").read_bytes() == log


def test_format_1_can_be_copied_while_its_log_is_live(killed, tmp_path):
    killed.copy_to(tmp_path / "copy")
    assert Trail(tmp_path / "copy").verify(KILLED_HEAD).ok
