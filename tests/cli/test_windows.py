"""What differs on Windows, by imitation. scripts/windows tries the same on Windows Python."""

import errno
import os
import shutil
import subprocess
import sys
import threading
import webbrowser
from pathlib import Path

import pytest

from allocator.cli.streams import WindowsPipe
from allocator.core.file_names import harmless_name
from allocator.engine.files import PackFiles, shipped_folder
from allocator.web import server

DUOS = [sys.executable, "-m", "allocator"]
PRINT = "from allocator.cli.streams import *; prepare_streams(); print('\\u2212\\xa35 \\u0174')"


@pytest.mark.parametrize(
    ("settings", "written"),
    [
        ({"PYTHONIOENCODING": "cp1252"}, b"-\xa35 \\u0174"),
        ({"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}, "−£5 Ŵ".encode()),
    ],
)
def test_redirected_text_is_utf_8_or_keeps_its_sign_in_the_encoding_asked_for(settings, written):
    ran = subprocess.run([sys.executable, "-c", PRINT], env=os.environ | settings, capture_output=True)
    assert ran.stdout.strip() == written, ran.stderr


def test_a_dispute_can_be_redirected_in_windows_encoding():
    case = Path(__file__).parents[2] / "examples/dispute/case.yaml"
    ran = subprocess.run([*DUOS, "dispute", case], env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True)
    assert (ran.returncode in (0, 1), b"-\xa3" in ran.stdout) == (True, True), ran.stderr


def test_a_short_answer_to_a_closed_pipe_is_no_fault():
    reading, writing = os.pipe()
    os.close(reading)
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    ran = subprocess.run([*DUOS, "--version"], stdout=writing, stderr=subprocess.PIPE, env=buffered)
    os.close(writing)
    assert (ran.returncode, ran.stderr) == (141, b"")


@pytest.mark.parametrize(("number", "raised"), [(errno.EINVAL, errno.EPIPE), (errno.ENOSPC, errno.ENOSPC)])
def test_an_invalid_argument_on_standard_output_is_a_closed_pipe(number, raised):
    class Failing(WindowsPipe.__base__):
        def write(self, _):
            raise OSError(number, "So says Windows")

    with type("Pipe", (WindowsPipe, Failing), {})(os.devnull, "w") as pipe, pytest.raises(OSError) as caught:
        pipe.write(b"row")
    assert caught.value.errno == raised


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("con.csv", "_con.csv"),
        ("C:\\mine\\NUL", "_NUL"),
        ("Lpt1 .tar.gz", "_Lpt1 .tar.gz"),
        ("connections.csv", "connections.csv"),
        ("bills.csv:stream. ", "bills.csv_stream"),
        ("../..", "upload"),
    ],
)
def test_a_name_that_windows_reserves_is_changed(given, kept):
    assert harmless_name(given, "upload") == kept


def test_a_pack_with_windows_line_ends_is_the_same_pack(tmp_path):
    folder = shutil.copytree(shipped_folder(), tmp_path / "rules")
    for path in folder.rglob("*.*"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert PackFiles.from_folder(folder).digest == PackFiles.shipped().digest


@pytest.mark.parametrize("host", ["127.0.0.1", "0.0.0.0"])
def test_serve_opens_the_page_when_asked(duos, monkeypatch, host):
    opened, done = [], threading.Event()
    monkeypatch.setattr(server, "serve", lambda _, access, port, listening, source: listening(f"http://{host}:81/"))
    monkeypatch.setattr(webbrowser, "open", lambda address: (opened.append(address), done.set()))
    assert (duos("serve").status, duos("serve", "--open").status) == (0, 0)
    assert done.wait(30) and opened == ["http://127.0.0.1:81/"]
