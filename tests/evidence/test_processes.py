"""Real `duos` processes: killed, interrupted, crowded and out of room. What they reported must be in the trail."""

import csv
import os
import random
import resource
import signal
import subprocess
import sys
import time

import pytest

from audit import Trail
from tests.audit.small_disk import on_a_small_disk
from tests.evidence.portfolios import BAND_TWO, EXAMPLE, ON, alter_database, checked, document, saved, varied

DUOS = [sys.executable, "-c", "from allocator.cli.main import run; run()"]
CHECK = ["check", "--on", ON]


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """Enough rows for segment files."""
    return saved(tmp_path_factory.mktemp("large") / "large.csv", varied(5_400))


@pytest.fixture
def start():
    started = []

    def start(*arguments, file_bytes=None):
        def prepare():
            # A shell's background jobs inherit an ignored Ctrl-C.
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            os.umask(0)
            if file_bytes:
                resource.setrlimit(resource.RLIMIT_FSIZE, (file_bytes, file_bytes))

        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        started.append(subprocess.Popen([*DUOS, *map(str, arguments)], text=True, preexec_fn=prepare, **pipes))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()


def wait_for(process, folder, pattern):
    """Until a new file shows that the process has reached that stage, or it ends."""
    before = set(folder.glob(pattern))
    while process.poll() is None and set(folder.glob(pattern)) <= before:
        time.sleep(0.001)


def assert_recorded(home, text):
    """Every whole line of results is in a trail that verifies. Returns how many there were."""
    trail = Trail(home / "audit")
    assert trail.verify().problems == []
    rows = list(csv.DictReader(text[: text.rfind("\n") + 1].lstrip("\ufeff").splitlines()))
    if rows:
        held = {found.id: found.fields for found in trail.find(run=rows[0]["decision_id"].partition("-")[0])}
        assert [held[row["decision_id"]].get("tariff", "") for row in rows] == [row["tariff"] for row in rows]
    return len(rows)


def test_killed_at_any_moment(start, home, large, duos):
    chance, reported = random.Random(1), 0
    for stage in (
        "audit/trail.sqlite",
        "audit/pending/*",
        "audit/segments/*/*.parquet",
        "audit/segments/*/*.index",
        "",
    ):
        process = start(*CHECK, large, "--format", "csv")
        if stage:
            wait_for(process, home, stage)
            time.sleep(chance.uniform(0, 0.01))
        seen = "" if stage else process.stdout.read(2000)
        process.kill()
        reported += assert_recorded(home, seen + process.stdout.read())
    assert reported
    checked(duos)
    runs = {run["run"] for run in document(duos, "list", "--runs") if run["source"] == "large.csv"}
    assert ({path.name for path in home.glob("audit/segments/*")}, list(home.glob("audit/pending/*"))) == (runs, [])


@pytest.mark.parametrize(
    ("stop", "stage"),
    [(signal.SIGINT, "out/*"), (signal.SIGINT, "home/audit/pending/*"), (signal.SIGTERM, "home/audit/pending/*")],
)
def test_interrupted_it_leaves_no_partial_output(start, home, large, tmp_path, stop, stage):
    (tmp_path / "out").mkdir()
    results = tmp_path / "out/results.csv"
    results.write_text("yesterday's")
    process = start(*CHECK, large, "--out", results)
    wait_for(process, tmp_path, stage)
    process.send_signal(stop)
    message = process.communicate()[1]
    assert "Traceback" not in message, message
    assert (list(results.parent.iterdir()), list(home.glob("audit/pending/*"))) == ([results], [])
    # The signal may come too late to stop it. Then the results are whole.
    if assert_recorded(home, results.read_text()) < 5_000:
        assert (results.read_text(), process.returncode) == ("yesterday's", 128 + stop)


def test_several_at_once_and_their_files_are_private(start, home, large, duos):
    processes = [start(*CHECK, file, "--format", "csv") for file in (large, EXAMPLE, large, EXAMPLE)]
    outputs = [process.communicate()[0] for process in processes]
    assert [process.returncode for process in processes] == [1] * 4
    reported = sum(assert_recorded(home, output) for output in outputs)
    found = document(duos, "verify")
    assert (found["runs"], found["decisions"]) == (4, reported)
    assert [path for path in (home, *home.rglob("*")) if path.stat().st_mode & 0o077] == []


def test_with_no_room_for_the_trail_nothing_is_reported(start, home, duos):
    before = duos(*CHECK, EXAMPLE, "--format", "csv").out
    process = start("explain", BAND_TWO, "--set", "mic_kva=85", file_bytes=2000)
    output, message = process.communicate()
    assert (process.returncode, output, "audit trail" in message, "Traceback" in message) == (2, "", True, False)
    assert assert_recorded(home, before) == document(duos, "verify")["decisions"]


UNTIL_FULL = """
copy=$1 results=$2; shift 2
export DUOS_HOME="$DISK/home"
for run in 1 2 3 4 5 6 7 8 9; do "$@" > "$results.$run"; [ $? = 2 ] && break; done
cp -r "$DUOS_HOME" "$copy"
"""


def test_a_full_disk(large, tmp_path, duos):
    command = [*DUOS, *CHECK, large, "--format", "csv"]
    ran = on_a_small_disk(tmp_path / "disk", UNTIL_FULL, tmp_path / "copy", tmp_path / "results", *command)
    assert ("the disk is full" in ran.stderr, "Traceback" in ran.stderr) == (True, False), ran.stderr
    *whole, refused = [path.read_text() for path in sorted(tmp_path.glob("results.*"))]
    reported = sum(assert_recorded(tmp_path / "copy", text) for text in whole)
    assert (refused, reported > 0) == ("", True)
    assert document(duos, "verify", "--home", tmp_path / "copy")["decisions"] == reported


def test_a_newer_trail_is_refused_and_left_alone(duos, home):
    id = checked(duos)[0]["decision_id"]
    alter_database(home, "PRAGMA user_version = 99")
    for arguments in (["audit", "list"], ["audit", "verify"], ["audit", "show", id], [*CHECK, EXAMPLE]):
        ran = duos(*arguments)
        assert (ran.status, ran.out, "has format 99" in ran.err) == (2, "", True)
    alter_database(home, "PRAGMA user_version = 2")
    assert document(duos, "verify")["runs"] == 1


def test_a_run_that_is_not_recorded_says_so(duos, home):
    ran = duos(*CHECK, EXAMPLE, "--format", "csv", "--no-audit")
    assert ({row["decision_id"] for row in ran.rows}, "Nothing was recorded" in ran.err) == ({""}, True)
    assert not home.exists()
