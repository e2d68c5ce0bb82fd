import csv
import gc
import io
import json
import os
import shutil
import sys
from contextlib import redirect_stderr, redirect_stdout, suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import pytest
from filelock import FileLock
from hypothesis import settings

from allocator.cli.main import tune

# As the command does: the usual rate of collection and NumPy's idle threads cost the tests as much.
tune("test")
if workers := os.environ.get("PYTEST_XDIST_WORKER_COUNT"):
    # The workers fill the cores. Most queries here are tiny, so handing them between threads is most of their cost.
    os.environ.setdefault("POLARS_MAX_THREADS", str(max((os.cpu_count() or 1) // int(workers), 1)))
    with suppress(AttributeError, OSError):
        os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# Without stored bytecode, each process that a test starts would compile the whole product again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

SHARED = Path(__file__).resolve().parents[2] / "shared"
_FOLDERS = count()


def pytest_collection_modifyitems(items):
    """The long import goes first and its users last, so that no worker waits for it."""
    items.sort(key=lambda item: ("imported_home" in item.fixturenames) - ("workbooks_import" in item.fixturenames))


def pytest_collection_finish():
    # The tests and their imports last to the end, so the collector need not walk them again and again.
    gc.freeze()


def pytest_runtest_logfinish():
    # Nor need it walk what a test has added to the product's caches.
    gc.collect()
    gc.freeze()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _failed_if_skipped_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _failed_if_skipped_in_ci((yield))


def _failed_if_skipped_in_ci(report):
    if report.skipped and os.environ.get("CI_REQUIRES_SHARED") and not hasattr(report, "wasxfail"):
        report.outcome, report.longrepr = "failed", f"Nothing may skip with CI_REQUIRES_SHARED. {report.longrepr[2]}"
    return report


@pytest.fixture(scope="session")
def shared():
    """The folder of statements, cases and published data beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("needs the statements and published data in ../shared")
    return SHARED


@pytest.fixture
def tmp_path(tmp_path_factory):
    """pytest's own lists every earlier test's folder, to find the next number."""
    return tmp_path_factory.mktemp(f"test-{next(_FOLDERS)}", numbered=False)


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the user's own data folder."""
    monkeypatch.setenv("DUOS_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


def _made_once(tmp_path_factory, name, make):
    """A folder that the first worker to need it fills for all."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / name
    with FileLock(f"{folder}.lock"):
        if not (folder / "complete").exists():
            make(folder)
            (folder / "complete").touch()
    return folder


@pytest.fixture(scope="session")
def workbooks_import(shared, tmp_path_factory):
    """What `duos import` said of every published workbook, and the home that it filled."""

    def make(folder):
        # Under another name, so that nothing can lean on where the files are.
        downloads = shutil.copytree(shared / "published/workbooks", folder / "downloads")
        with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
            status = _dispatch("import", downloads, "--format", "csv", "--home", folder / "home")
        (folder / "ran.json").write_text(json.dumps([status, out.getvalue(), err.getvalue()]))

    folder = _made_once(tmp_path_factory, "imported-workbooks", make)
    return Ran(*json.loads((folder / "ran.json").read_text())), folder / "home"


@pytest.fixture(scope="session")
def imported_home(shared, tmp_path_factory, request):
    """Every published workbook and MDD 377. Only read it: see `home_with_imports`."""
    from allocator.engine.files import PackFiles
    from allocator.reference.importing.imports import import_paths

    def make(folder):
        ran, workbooks = request.getfixturevalue("workbooks_import")
        assert ran.status == 0, ran.err[-2000:]
        shutil.copytree(workbooks, folder, dirs_exist_ok=True)
        outcomes = import_paths([shared / "published/mdd-377"], PackFiles.shipped(), folder)
        assert [outcome for outcome in outcomes if outcome.state == "refused"] == []

    return _made_once(tmp_path_factory, "imported-home", make)


@pytest.fixture
def home_with_imports(imported_home, home):
    """The test's own DUOS_HOME, with a copy of the imported data and an empty trail."""
    shutil.copytree(imported_home / "reference", home / "reference")
    return home


@pytest.fixture
def duos(capfd):
    """Runs the command in this process."""

    def call(*arguments):
        capfd.readouterr()
        return Ran(_dispatch(*arguments), *capfd.readouterr())

    return call


def _dispatch(*arguments):
    from allocator.cli.dispatching import dispatch

    with patch.object(sys, "argv", ["duos", *map(str, arguments)]), pytest.raises(SystemExit) as stopped:
        dispatch()
    return stopped.value.code or 0


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))
