"""Real `duos` processes: killed, interrupted, crowded and out of room. What they reported must be in the trail."""

import csv
import os
import random
import re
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

    def start(*arguments, file_bytes=None, program=DUOS):
        def prepare():
            # A shell's background jobs inherit an ignored Ctrl-C.
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            os.umask(0)
            if file_bytes:
                resource.setrlimit(resource.RLIMIT_FSIZE, (file_bytes, file_bytes))

        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        started.append(subprocess.Popen([*program, *map(str, arguments)], text=True, preexec_fn=prepare, **pipes))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()


def wait_for(process, folder, pattern):
    """Until a new file shows that the process has reached that stage, or it ends."""
    before = set(folder.glob(pattern))
    while process.poll() is None and set(folder.glob(pattern)) <= before:
        time.sleep(0.003)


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


@pytest.fixture
def interrupt(home, tmp_path, monkeypatch):
    """Signals a process that writes to out/, and holds it to a prompt, quiet end that leaves no litter."""
    for name in ("out", "temporary"):
        (tmp_path / name).mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temporary"))

    def interrupt(process, stop):
        process.send_signal(stop)
        message = process.communicate(timeout=30)[1]
        assert not re.search("Traceback|KeyboardInterrupt|duos:", message), message
        litter = [*tmp_path.glob("out/.*"), *tmp_path.glob("temporary/*"), *home.glob("audit/pending/*")]
        assert (litter, Trail(home / "audit").verify().problems) == ([], [])
        # Before there is anything to tidy, the signal itself ends the process. A shell shows the same status.
        return process.returncode in (128 + stop, -stop)

    return interrupt


@pytest.mark.parametrize(
    ("stop", "stage"),
    [(signal.SIGINT, "out/*"), (signal.SIGINT, "home/audit/pending/*"), (signal.SIGTERM, "home/audit/pending/*")],
)
def test_interrupted_it_leaves_no_partial_output(start, interrupt, home, large, tmp_path, stop, stage):
    results = tmp_path / "out/results.csv"
    results.write_text("yesterday's")
    process = start(*CHECK, large, "--out", results)
    wait_for(process, tmp_path, stage)
    stopped = interrupt(process, stop)
    assert list(results.parent.iterdir()) == [results]
    # The signal may come too late to stop it. Then the results are whole.
    if assert_recorded(home, results.read_text()) < 5_000:
        assert (results.read_text(), stopped) == ("yesterday's", True)


@pytest.mark.parametrize("seed", range(8))
def test_interrupted_while_it_imports_a_module(start, interrupt, tmp_path, monkeypatch, seed):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    process = start(*CHECK, EXAMPLE, "--out", tmp_path / "out/results.xlsx")
    # Python names each module as it finishes importing it. The moments crowd towards the start.
    assert any(line.endswith(" allocator.cli.main\n") for line in process.stderr)
    for _ in range(random.Random(seed).randint(2 ** (seed + 1), 2 ** (seed + 2))):
        process.stderr.readline()
    assert interrupt(process, signal.SIGINT)
    assert list((tmp_path / "out").iterdir()) == []


@pytest.mark.parametrize("command", ["check", "report"])
def test_interrupted_with_a_temporary_folder_in_use(start, interrupt, large, tmp_path, command):
    process = start(command, large, "--on", ON, "--out", tmp_path / "out/results.xlsx")
    wait_for(process, tmp_path, "temporary/duos-*")
    time.sleep(random.Random(command).uniform(0, 0.1))
    assert interrupt(process, signal.SIGINT)
    assert list((tmp_path / "out").iterdir()) == []


STUBBORN = """
import threading
from allocator.cli import dispatching, main
from allocator.core.interruption import temporary_folder, tidied

def job():
    folder, never = temporary_folder(), threading.Event()
    tidied(folder, never.wait)
    print("ready", flush=True)
    while True:
        try:
            never.wait()
        except BaseException:
            pass

dispatching.dispatch = job
main.run()
"""


def test_neither_a_job_that_swallows_everything_nor_stuck_tidying_delays_the_end(start, interrupt):
    process = start(program=[sys.executable, "-c", STUBBORN])
    assert process.stdout.readline() == "ready\n"
    assert interrupt(process, signal.SIGINT)


def test_several_at_once_and_their_files_are_private(start, home, large, duos):
    processes = [start(*CHECK, file, "--format", "csv") for file in (large, EXAMPLE, large, EXAMPLE)]
    outputs = [process.communicate()[0] for process in processes]
    assert [process.returncode for process in processes] == [1] * 4
    reported = sum(assert_recorded(home, output) for output in outputs)
    found = document(duos, "verify")
    assert (found["runs"], found["decisions"]) == (4, reported)
    assert [path for path in (home, *home.rglob("*")) if path.stat().st_mode & 0o077] == []


def test_with_no_room_for_the_trail_nothing_is_reported(start, home, duos, monkeypatch):
    before = duos(*CHECK, EXAMPLE, "--format", "csv").out
    # Python would store bytecode that the limit had cut short, and fail to load it ever after.
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    process = start("explain", BAND_TWO, "--set", "mic_kva=85", file_bytes=2000)
    output, message = process.communicate()
    assert (process.returncode, output, "audit trail" in message, "Traceback" in message) == (2, "", True, False)
    assert assert_recorded(home, before) == document(duos, "verify")["decisions"]


UNTIL_FULL = """
copy=$1 results=$2; shift 2
export DUOS_HOME="$DISK/home"
"$@" > "$results.1"
# This leaves room to begin another run, but not to finish it.
head -c 50000 /dev/zero > "$DISK/room"; cat /dev/zero > "$DISK/filler" 2> /dev/null; rm "$DISK/room"
"$@" > "$results.2"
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
