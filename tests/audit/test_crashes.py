"""Real processes, killed, crowded and out of room. Whatever they reported must be in a trail that verifies."""

import random
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from audit import AuditError, Trail
from audit.database import Database
from tests.audit.samples import FIRST_KEY, batch, expected, record_run
from tests.audit.small_disk import on_a_small_disk

ROOT = Path(__file__).parents[2]
WRITER = [sys.executable, "-m", "tests.audit.writer"]


@pytest.fixture
def start():
    started = []

    def start(*arguments):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        started.append(subprocess.Popen([*WRITER, *map(str, arguments)], cwd=ROOT, text=True, **pipes))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


def release(*writers):
    for writer in writers:
        assert writer.stdout.readline() == "ready\n"
    for writer in writers:
        writer.stdin.write("\n")
        writer.stdin.flush()


def assert_nothing_lost(folder, output):
    trail = Trail(folder)
    assert trail.verify().problems == []
    reported = [line.split() for line in output.splitlines(keepends=True) if line.endswith("\n")]
    assert reported
    assert {found.id for found in trail.find(FIRST_KEY)} >= {f"{run_id}-{size}" for run_id, size in reported}
    for run_id, size in reported[-3:]:
        assert trail.decision(f"{run_id}-1")[1] == expected(int(size), 0)
    return len(reported)


def test_writers_killed_at_any_moment(start, tmp_path):
    chance, output = random.Random(1), ""
    for _ in range(3):
        writers = [start(tmp_path, 10**6, *sizes) for sizes in ([1], [20_000], [300, 1, 6000])]
        release(*writers)
        for writer in writers:
            output += writer.stdout.readline()
            time.sleep(chance.uniform(0, 0.05))
            writer.kill()
            output += writer.stdout.read()
        assert_nothing_lost(tmp_path, output)
    trail = Trail(tmp_path)
    record_run(trail, 6000)
    assert not list(tmp_path.glob("pending/*"))
    assert {path.name for path in tmp_path.glob("segments/*")} == {
        run.id for run in trail.runs() if run.decisions > 5000
    }


def test_a_killed_runs_files_are_cleared_and_a_live_runs_are_not(start, tmp_path):
    killed, live = start(tmp_path, "stall", 6000), start(tmp_path, "stall", 6000)
    killed_id, live_id = killed.stdout.readline().strip(), live.stdout.readline().strip()
    killed.kill()
    killed.wait()
    trail = Trail(tmp_path)
    assert (tmp_path / "segments" / killed_id).exists()
    assert (trail.verify().ok, trail.runs()) == (True, [])
    record_run(trail, 1)
    assert [path.name for path in tmp_path.glob("segments/*")] == [live_id]
    live.communicate("\n")
    assert_nothing_lost(tmp_path, f"{live_id} 6000\n")


def test_a_run_killed_just_after_its_commit_keeps_its_files(tmp_path):
    record = record_run(Trail(tmp_path), 6000)
    (tmp_path / "pending" / record.id).touch()
    record_run(Trail(tmp_path), 6000)
    assert not list(tmp_path.glob("pending/*"))
    assert_nothing_lost(tmp_path, f"{record.id} 6000\n")


@contextmanager
def unnoticed(folder):
    """What is committed inside is in SQLite's log but not in the log's index. Whoever rebuilds that index finds it."""
    before = {name: (folder / name).read_bytes() for name in ("trail.sqlite-shm", "receipts")}
    yield
    for name, content in before.items():
        with (folder / name).open("r+b") as file:
            file.write(content)


def as_if_killed(folder):
    copy = Path(tempfile.mkdtemp(dir=folder.parent), "audit")
    return Trail(shutil.copytree(folder, copy, ignore=shutil.ignore_patterns("*-shm")))


def test_a_run_killed_during_its_commit_does_not_come_back_without_its_files(tmp_path, monkeypatch):
    monkeypatch.setattr(Database, "_see_to_the_log", lambda _: None)
    record_run(trail := Trail(folder := tmp_path / "live"), 1)
    with unnoticed(folder):
        (folder / "pending" / record_run(trail, 6000).id).touch()
    assert (trail.head().runs, as_if_killed(folder).head().runs) == (1, 2)
    with trail.run("check", {}) as run:
        run.add_batch(*batch(6000))
        run.add_records([])
        assert [path.name for path in folder.glob("segments/*")] == [run.id]
        assert as_if_killed(folder).verify().problems == []


def test_a_commit_that_fails_after_it_is_written_does_not_come_back_without_its_files(tmp_path, monkeypatch):
    writing, trail = Database.writing, Trail(folder := tmp_path / "live")

    @contextmanager
    def failing_to_sync(database):
        with unnoticed(folder), writing(database) as view:
            yield view
        monkeypatch.setattr(Database, "writing", writing)
        raise AuditError("The disk is failing.")

    monkeypatch.setattr(Database, "_see_to_the_log", lambda _: None)
    record_run(trail, 1)
    with pytest.raises(AuditError, match="failing"), trail.run("check", {}) as run:
        run.add_batch(*batch(6000))
        run.add_records([])
        monkeypatch.setattr(Database, "writing", failing_to_sync)
        run.commit()
    assert (list(folder.glob("*/*")), as_if_killed(folder).verify().problems) == ([], [])


def test_several_processes_start_a_trail_at_once(start, tmp_path):
    folder = tmp_path / "new" / "audit"
    writers = [start(folder, 24, 1, 300, 6000) for _ in range(4)]
    release(*writers)
    while any(writer.poll() is None for writer in writers):
        assert Trail(folder).verify().problems == []
        time.sleep(0.02)
    assert [writer.stderr.read() for writer in writers] == [""] * 4
    assert assert_nothing_lost(folder, "".join(writer.stdout.read() for writer in writers)) == 96
    assert Trail(folder).head().runs == 96


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
@pytest.mark.parametrize("sizes", [[1], [1, 3000], [1, 200_000]])
def test_a_limit_on_the_size_of_files(start, tmp_path, sizes):
    writer = start(tmp_path, 10**6, *sizes)
    resource.prlimit(writer.pid, resource.RLIMIT_FSIZE, (400_000, 400_000))
    release(writer)
    output, message = writer.communicate()
    assert message.startswith("Cannot write the audit trail")
    assert assert_nothing_lost(tmp_path, output) == Trail(tmp_path).head().runs
    assert not list(tmp_path.glob("*/*"))


# The trail is read while the disk is full, then copied out.
UNTIL_FULL = """
copy=$1 python=$2; shift 2
"$python" -m tests.audit.writer "$DISK/audit" 1000000 "$@"
cat /dev/zero > "$DISK/filler" 2> /dev/null
"$python" -c 'import sys, audit; sys.exit(not audit.Trail(sys.argv[1]).verify().ok)' "$DISK/audit" || exit 1
cp -r "$DISK/audit" "$copy"
"""


@pytest.mark.parametrize("size", [1, 6000])
def test_a_full_disk(tmp_path, size):
    copy = tmp_path / "copy"
    ran = on_a_small_disk(tmp_path / "disk", UNTIL_FULL, copy, sys.executable, size)
    assert (ran.returncode, "the disk is full" in ran.stderr) == (0, True), ran.stderr
    assert assert_nothing_lost(copy, ran.stdout.removeprefix("ready\n")) == Trail(copy).head().runs


KILLED_THEN_FULL = """
import os, signal, sys
from audit import Trail
from tests.audit.samples import batch, record_run

trail = Trail(sys.argv[1])
record_run(trail, 1)
with trail.run("check", {}) as run:
    run.add_batch(*batch(6000))
    run.add_records([])
    os.kill(os.getpid(), signal.SIGKILL)
"""


def test_a_killed_runs_files_are_cleared_when_nothing_else_would_make_room(tmp_path):
    script = """
    "$1" -c "$2" "$DISK/audit"; ls "$DISK/audit/pending" | wc -l
    cat /dev/zero > "$DISK/filler" 2> /dev/null
    "$1" -m tests.audit.writer "$DISK/audit" 1 1 > /dev/null && ls "$DISK/audit/pending" | wc -l
    """
    ran = on_a_small_disk(tmp_path / "disk", script, sys.executable, KILLED_THEN_FULL)
    assert ran.stdout.split() == ["1", "0"], ran.stderr
