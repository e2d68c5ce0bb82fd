"""What writing leaves and says after a kill, on a full disk and on a terminal."""

import errno
import os
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import polars as pl
import pytest

from allocator.core import leftovers
from allocator.core.errors import InputError
from allocator.files.writing.output import open_output
from allocator.files.writing.staging import Staged
from tests.audit.small_disk import on_a_small_disk

DUOS = [sys.executable, "-c", "from allocator.cli.main import run; run()"]
WRITING = """
import sys
from pathlib import Path
from allocator.core.interruption import temporary_folder
from allocator.files.writing.staging import Staged

out = Path(sys.argv[1])
held = Staged(out / "results.csv"), temporary_folder(), temporary_folder(out)
Path(held[1].name, "rows").touch()
print(flush=True)
sys.stdin.read()
"""


def test_the_next_run_clears_what_a_killed_one_left_and_not_what_a_live_one_holds(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    (tmp_path / "out").mkdir()
    (tmp_path / "duos-ourfiles").mkdir()

    def files():
        return set(tmp_path.rglob("*"))

    def started():
        process = subprocess.Popen([sys.executable, "-c", WRITING, "out"], -1, stdin=-1, stdout=-1, cwd=tmp_path)
        process.stdout.readline()
        return process

    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))
    before = files()
    with started():
        live = files()
        with started() as killed:
            killed.kill()
        assert before < live < files()
        subprocess.run([*DUOS, "--version"], check=True, capture_output=True)
        assert files() == live
    assert files() == before


def test_a_note_removes_nothing_but_a_draft(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    own = tmp_path / "results.csv"
    own.touch()
    (tmp_path / "duos-1.note").write_bytes(os.fsencode(own) + b"\0")
    leftovers.clear_leftovers.__wrapped__()
    assert list(tmp_path.iterdir()) == [own]


# Enough room is left for Python to choose the disk for its temporary files.
NEARLY_FULL = """
out=$1; shift
head -c 1016k /dev/zero > "$DISK/filler"
given="examples/portfolio.csv --on 2025-06-01 --no-audit"
"$@" report $given --out "$DISK/report.xlsx"
"$@" check $given --out "$DISK/results.parquet"
export TMPDIR=$DISK
"$@" report $given --out "$out/report.html"
"$@" check $given --out "$out/results.parquet"
ls -A "$DISK"
"""


def test_a_full_disk_is_called_that(tmp_path):
    ran = on_a_small_disk(tmp_path / "disk", NEARLY_FULL, tmp_path, *DUOS)
    said = [line.partition(": the disk is full.")[0] for line in ran.stderr.splitlines()]
    places = [
        tmp_path / "disk/report.xlsx",
        tmp_path / "disk/results.parquet",
        *[f"temporary files in {tmp_path}/disk"] * 2,
    ]
    assert (said, ran.stdout) == ([f"duos: Cannot write {each}" for each in places], "filler\n")


@pytest.mark.parametrize(
    ("format", "shown"),
    [
        ("csv", ["note\\x07,n", '"\\x1b[2J\\x9b\\r\\n""1700"",right\\u202e\\u2028",1', "é,2"]),
        (
            "json",
            [
                "[",
                '{"note\\u0007":"\\u001b[2J\\x9b\\r\\n\\"1700\\",right\\u202e\\u2028","n":1},',
                '{"note\\u0007":"é","n":2}',
                "]",
            ],
        ),
    ],
)
def test_a_cell_cannot_command_a_terminal_or_start_a_line_on_it(capsys, monkeypatch, format, shown):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    with open_output(None, format) as output:
        output.write(pl.DataFrame({"note\a": ['\x1b[2J\x9b\r\n"1700",right\u202e\u2028', "é"], "n": [1, 2]}))
        output.publish()
    assert capsys.readouterr().out.splitlines() == shown


def test_a_failed_write_that_only_an_early_sync_hears_of_stops_the_job(tmp_path, monkeypatch):
    heard = threading.Event()

    def fsync(_):
        heard.set()
        raise OSError(errno.EIO, "Input/output error")

    monkeypatch.setattr(os, "fsync", fsync)
    failure = pytest.raises(InputError, match="Input/output error")
    with failure, Staged(tmp_path / "results.csv") as staged, staged.reporting(), staged.syncing():
        heard.wait(60)
    assert list(tmp_path.iterdir()) == []
