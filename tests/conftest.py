import csv
import io
import os
import shutil
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from filelock import FileLock
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# Without stored bytecode, each process that a test starts would compile the whole product again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

SHARED = Path(__file__).resolve().parents[2] / "shared"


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


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the user's own data folder."""
    monkeypatch.setenv("DUOS_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture(scope="session")
def imported_home(shared, tmp_path_factory):
    """Every published workbook and MDD 377, imported once for all workers. Only read it: see `home_with_imports`."""
    from allocator.engine.files import PackFiles
    from allocator.reference.importing.imports import import_paths

    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "imported-home"
    with FileLock(f"{folder}.lock"):
        if not (folder / "complete").exists():
            published = [shared / "published/workbooks", shared / "published/mdd-377"]
            outcomes = import_paths(published, PackFiles.shipped(), folder)
            assert [outcome for outcome in outcomes if outcome.state == "refused"] == []
            (folder / "complete").touch()
    return folder


@pytest.fixture
def home_with_imports(imported_home, home):
    """The test's own DUOS_HOME, with a copy of the imported data and an empty trail."""
    shutil.copytree(imported_home / "reference", home / "reference")
    return home


@pytest.fixture
def duos(capfd, monkeypatch):
    """Runs the command in this process."""
    from allocator.cli.dispatching import dispatch

    def call(*arguments):
        capfd.readouterr()
        monkeypatch.setattr(sys, "argv", ["duos", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            dispatch()
        return Ran(stopped.value.code or 0, *capfd.readouterr())

    return call


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))
