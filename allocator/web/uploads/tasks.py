"""The work on a portfolio that is done in a worker. Each is a `Task` once it has been given its own arguments."""

import shutil
from collections.abc import Callable
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from allocator import ReadOptions
from allocator.api import saved_bands, saved_results
from allocator.api.options import Mode
from allocator.api.output import write_document
from allocator.api.saved_checks import ReportChoices, SavedCheck, check_and_save
from allocator.api.saved_results import ResultFilter
from allocator.api.workspace import Workspace
from allocator.web.uploads.kept import ABOUT, KeptCheck
from allocator.web.uploads.worker import Notify

CHECK, BANDS = "check", "bands"


def check_portfolio(
    file: Path,
    on: date,
    mode: Mode,
    options: ReadOptions,
    keeping: tuple[Path, dict[str, Any]] | None,
    workspace: Workspace,
    folder: Path,
    notify: Notify,
) -> None:
    """`keeping` has the place for a check that is to be kept, and what was asked. It appears there whole."""

    def progress(done: int, total: int) -> None:
        notify(stage="Checking", done=done, total=max(done, total))

    notify(stage="Reading the file")
    totals = check_and_save(workspace, file, on, mode, options, folder / CHECK, progress)
    if keeping:
        place, asked = keeping
        about = KeptCheck(id=place.name, at=datetime.now(UTC), outcome=totals, **asked)
        write_document(folder / CHECK / ABOUT, about.model_dump_json())
        shutil.move(folder / CHECK, place)
    notify(outcome=totals.model_dump())


def write_results(check: Path, wanted: ResultFilter, name: str, _: Workspace, folder: Path, notify: Notify) -> None:
    saved_results.write(check, wanted, folder / name)
    notify(outcome={})


def _saved(check: Path, workspace: Workspace) -> SavedCheck:
    about = check / ABOUT
    stamp = KeptCheck.model_validate_json(about.read_bytes()).stamp if about.exists() else None
    return SavedCheck(check, workspace, stamp)


def write_report(
    check: Path,
    wanted: ResultFilter,
    choices: ReportChoices,
    name: str,
    workspace: Workspace,
    folder: Path,
    notify: Notify,
) -> None:
    _saved(check, workspace).write_report(wanted, choices, folder / name)
    notify(outcome={})


def band_portfolio(
    check: Path, file: Path, options: ReadOptions, workspace: Workspace, folder: Path, notify: Notify
) -> None:
    """On the check's day, and with its rules and data. The bands take the place of any that it had."""
    notify(stage="Working out the bands")
    saved = _saved(check, workspace)
    saved_bands.band_and_save(saved.for_other_days(), file, saved.whole.on, options, folder / BANDS)
    if (check / BANDS).exists():
        shutil.move(check / BANDS, folder / "replaced")
    shutil.move(folder / BANDS, check / BANDS)
    notify(outcome={})


def write_bands(
    check: Path, wanted: ResultFilter, name: str, workspace: Workspace, folder: Path, notify: Notify
) -> None:
    saved_bands.write(check / BANDS, SavedCheck(check, workspace).mpans(wanted), folder / name)
    notify(outcome={})


def answer(job: Callable[[Workspace], BaseModel], workspace: Workspace, _: Path, notify: Notify) -> None:
    notify(outcome=job(workspace).model_dump())
