"""Every file of the store, damaged in every way, after a clean stop and after a kill.

An answered run is either there, whole, or named by `verify`. Neither a later run nor resuming covers that up.
"""

import random
import shutil
import subprocess
import sys
from collections import Counter
from contextlib import closing, suppress
from pathlib import Path

import pytest

from audit import DamagedError, Trail
from tests.audit.samples import FIRST_KEY, PACK, expected, record_run

# It answers runs as lines, as a segment in the database and as a segment in files. An older copy is made on the way.
WRITER = """
import os, shutil, signal, sys
import audit.database, audit.run
from tests.audit.samples import batch, record_run

folder, end = sys.argv[1:]
audit.database.LOG_SECONDS, audit.run.MOST_ROWS_IN_DATABASE = 1000, 250
trail = audit.Trail(folder + "/audit")
for size in (2, 300, 3, 210, 4):
    print(record_run(trail, size).id, size, flush=True)
    if size == 300:
        trail.close()
        shutil.copytree(trail.folder, folder + "/older")
if end == "stopped":
    sys.exit()
unanswered = trail.run("check", {})
unanswered.add_batch(*batch(300))
unanswered.add_records([])
if end == "killed when idle":
    trail._database._empty_the_log()
os.kill(os.getpid(), signal.SIGKILL)
"""
STOPPED = ["lock", "receipts", "trail.sqlite", "*.classes.parquet", "*.index", "*.rows.parquet"]
KILLED = [*STOPPED, "pending/*", "trail.sqlite-shm", "trail.sqlite-wal"]
FILES = {"stopped": STOPPED, "killed": KILLED, "killed when idle": KILLED}
FLIPS = 8


@pytest.fixture(scope="module")
def stores(tmp_path_factory):
    """By how its writer ended: the folder, and the size of each run that was answered."""
    folders = {end: tmp_path_factory.mktemp("store") for end in FILES}
    options = {"cwd": Path(__file__).parents[2], "stdout": subprocess.PIPE, "text": True}
    writers = [subprocess.Popen([sys.executable, "-c", WRITER, at, end], **options) for end, at in folders.items()]
    answers = [{id: int(n) for id, n in map(str.split, each.communicate()[0].splitlines())} for each in writers]
    assert [len(each) for each in answers] == [5] * len(FILES)
    return {end: (folder, answered) for (end, folder), answered in zip(folders.items(), answers, strict=True)}


@pytest.fixture(autouse=True)
def without_syncing(monkeypatch):
    """No power is cut here, and the matrix makes hundreds of trails."""
    monkeypatch.setattr("os.fsync", lambda _: None)


def damaged_forms(content, older, seed):
    """By name. None is a file that is gone."""
    forms = {"gone": None, "emptied": b"", "zeroed": bytes(len(content)), "grown": content + b"x" * 100, "old": older}
    used = len(content.rstrip(b" \n\0"))
    forms |= {f"cut to {size}": content[:size] for size in (20, used // 3, used // 2, max(used - 1, 0))}
    marked, chance = [at for at, byte in enumerate(content) if byte not in b" \0"], random.Random(seed)
    for at in (*marked[:1], *marked[-1:], *chance.sample(marked, min(FLIPS, len(marked)))):
        forms[f"bit at {at}"] = content[:at] + bytes([content[at] ^ 1 << chance.randrange(8)]) + content[at + 1 :]
    return {name: form for name, form in forms.items() if form != content and (name != "old" or older)}


def absent_runs(trail, answered):
    """Whatever is read is right, and a run that cannot be read is never said not to exist."""
    absent = set(answered)
    for id, size in answered.items():
        with suppress(DamagedError):
            assert [decision for _, decision in trail.decisions(id)] == [expected(size, n) for n in range(size)]
            absent.remove(id)
    return absent


def named_by(verification):
    lost = {each.run for loss in verification.losses for each in loss.missing}
    return lost | {problem.run_id for problem in verification.problems}


def outcome(folder, answered):
    with closing(Trail(folder)) as trail:
        found, absent = trail.verify(), absent_runs(trail, answered)
        assert absent <= named_by(found)
        if found.ok:
            assert [each.id for each in trail.find(FIRST_KEY)] == [f"{id}-{n}" for id, n in answered.items()][::-1]
            assert trail.attachment(trail.attachments(trail.record(next(iter(answered))))["rules/pack.yaml"]) == PACK
            record_run(trail, 1)
            assert trail.verify().ok
            return "unharmed"
        for go_on in (lambda: record_run(trail, 1), lambda: trail.resume({}) and record_run(trail, 1)):
            with suppress(DamagedError):
                go_on()
            assert absent_runs(trail, answered) <= named_by(trail.verify())
        return "named" if absent else "noticed"


def test_the_matrix_has_every_file(stores):
    for end, (folder, _) in stores.items():
        files = [path for path in (folder / "audit").rglob("*") if path.is_file()]
        assert [path for path in files if not any(map(path.match, FILES[end]))] == []
    logs = [(stores[end][0] / "audit/trail.sqlite-wal").stat().st_size for end in ("killed", "killed when idle")]
    assert logs[0] > logs[1] == 0


@pytest.mark.parametrize(("end", "pattern"), [(end, each) for end, patterns in FILES.items() for each in patterns])
def test_an_answered_run_is_there_or_named(stores, tmp_path, end, pattern):
    folder, answered = stores[end]
    files = (
        path
        for path in (folder / "audit").rglob(pattern)
        if "segments" not in path.parts or path.parent.name in answered
    )
    name = next(files).relative_to(folder / "audit")
    older = (folder / "older" / name).read_bytes() if (folder / "older" / name).exists() else None
    outcomes = Counter()
    for damage, form in damaged_forms((folder / "audit" / name).read_bytes(), older, f"{end} {pattern}").items():
        copy = shutil.copytree(folder / "audit", tmp_path / damage)
        (copy / name).unlink() if form is None else (copy / name).write_bytes(form)
        outcomes[outcome(copy, answered)] += 1
        shutil.rmtree(copy)
    holds_runs = pattern.endswith((".sqlite", ".parquet")) or (end, pattern) == ("killed", "trail.sqlite-wal")
    assert bool(outcomes["named"]) == holds_runs, outcomes
    if pattern in ("lock", "trail.sqlite-shm"):
        assert list(outcomes) == ["unharmed"]


@pytest.mark.parametrize("end", FILES)
def test_the_database_copied_alone_is_not_passed_or_added_to(stores, tmp_path, end):
    shutil.copy(stores[end][0] / "audit/trail.sqlite", tmp_path)
    trail = Trail(tmp_path)
    assert "`receipts` is missing" in trail.verify().problems[0].message
    for use in (trail.runs, lambda: trail.find(FIRST_KEY), lambda: record_run(trail, 1)):
        with pytest.raises(DamagedError, match="not whole"):
            use()


@pytest.mark.parametrize("end", FILES)
def test_with_no_damage_nothing_is_missing(stores, tmp_path, end):
    folder, answered = stores[end]
    assert outcome(shutil.copytree(folder / "audit", tmp_path / "audit"), answered) == "unharmed"
